package napa.pipeline;

import org.apache.spark.broadcast.Broadcast;
import napa.geometry.Tiling;
import java.util.List;
import napa.resample.LocationStatistics;
import napa.model.Shuffles;
import napa.procedure.TestProblem;
import napa.options.Options;
import napa.subjects.Participants;
/**
 * A finished test, not yet corrected for the others.
 *
 * @param labellings equal where the shuffles of two tests move the same people in the same way
 */
record DecidedTest(String name, String measure, Outcome outcome, LocationStatistics statistics, List<Object> labellings) {

  /** Shuffles, weights and thresholds. What that caches is freed before the next test begins. */
  static DecidedTest of(Workspace run, Plan plan, Broadcast<Tiling> tiling, FittedTest fitted) {
    try (Workspace own = run.continued()) {
      Options options = fitted.specification().options();
      LocationStatistics statistics = SparkShards.movedTo(own, fitted.statistics());
      Shuffles shuffles = plan.shuffles().forLocations(statistics.tested().size());
      var problem = new TestProblem(statistics, options, shuffles, plan.run());
      var context = new Comparison.Context(fitted.specification(), tiling, fitted.values(), fitted.participants(), fitted.measure().anatomy(), fitted.warnings());
      Outcome outcome = Comparison.of(options).on(problem.domain()).decide(own, problem, context);
      return new DecidedTest(
          fitted.name().isEmpty() ? outcome.summary().contrast() : fitted.name(),
          fitted.measure().name(),
          outcome,
          fitted.statistics(),
          labellings(problem, fitted.participants()));
    }
  }

  static List<Object> labellings(TestProblem problem, Participants who) {
    return List.of(problem.labellings(), who.members().stream().map(Participants.Member::id).toList());
  }
}

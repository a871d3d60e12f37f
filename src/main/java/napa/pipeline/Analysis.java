package napa.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import napa.io.Session;
import napa.io.cohort.CohortSource;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.TestProblem;

/** The stages of a run. Each is a function from one record to the next. */
public final class Analysis {
  private Analysis() {}

  /** Analyses whatever the input options name. */
  public static RunResult of(
      Session session, Options options, boolean several, Consumer<String> progress) {
    return options.has(Option.STATISTICS)
        ? RunResult.of(ReadyMadeAnalysis.of(session, options, progress))
        : of(session, input -> Sources.open(session, input), options, several, progress);
  }

  /** Takes whether the caller can take the results of several tests. */
  public static RunResult of(
      Session session,
      Function<Options, CohortSource> opener,
      Options options,
      boolean several,
      Consumer<String> progress) {
    List<DecidedTest> decided = new ArrayList<>();
    try (Workspace workspace = new Workspace(session, progress);
        Measures measures = new Measures(opener)) {
      Plan plan = Plan.of(workspace, measures, options, several);
      for (Plan.Measure measure : plan.measures()) {
        TiledCohort cohort =
            TiledCohort.of(
                workspace, measure.source(), measure.samples(), plan.shuffles(), plan.combines());
        CohortValues values =
            CohortSteps.read(workspace, measure.source(), measure.samples(), cohort);
        for (Plan.Measure tests : measure.inGroupsOf(cohort.testsAtOnce())) {
          // What these tests cache is freed before the next ones begin.
          try (Workspace own = workspace.continued()) {
            FittedTests fitted = FirstPass.of(own, tests, values);
            List<TestProblem> shuffled = plan.problems(own, fitted);
            for (int k = 0; k < shuffled.size(); k++) {
              plan.announce(decided.size(), fitted.tests().get(k));
              decided.add(DecidedTest.of(own, fitted.tests().get(k), shuffled.get(k)));
            }
          }
        }
      }
      CombinedTests.of(workspace, plan, List.copyOf(decided)).forEach(decided::add);
      return RunResult.corrected(options, decided);
    } catch (Exception failure) { // Spark throws checked exceptions that it does not declare.
      decided.forEach(test -> test.testResult().workspace().close());
      throw failure;
    }
  }
}

package napa.pipeline;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.model.JointTest;
import napa.model.Model;
import napa.model.Shuffles;
import napa.options.Alternative;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.TestProblem;
import napa.resample.LocationStatistics;
import napa.subjects.Hypothesis;
import napa.subjects.Participants;

/** For {@code --joint}: each test once more, of all measures together. */
final class JointAnalysis {

  private JointAnalysis() {}

  /** How many such tests there will be. It refuses what it can before any value is read. */
  static int count(Options options, List<Measures.Measure> measures, int testsOfEach) {
    if (!options.isOn(Option.JOINT)) {
      return 0;
    }
    if (measures.size() < 2) {
      throw new InputException(
          "--joint needs several measures. List columns in --value-column, or give --for-each.");
    }
    if (options.get(Option.FOR_EACH).filter(measures.get(0).source()::hasChosenBy).isPresent()) {
      options.refuse("measures at different locations, such as series", Option.JOINT);
    }
    options.refuse("--joint, which has no direction or single estimate", Option.MIN_EFFECT);
    if (options.value(Option.ALTERNATIVE) != Alternative.TWO_SIDED) {
      options.refuse("--joint, which has no direction", Option.ALTERNATIVE);
    }
    return testsOfEach;
  }

  static List<Analysis.Made> of(
      Workspace workspace, List<Analysis.Made> single, Shuffles wanted, TestProblem.Run run) {
    return single.stream()
        .collect(
            Collectors.groupingBy(Analysis.Made::test, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(measures -> join(workspace, measures, wanted, run))
        .toList();
  }

  private static Analysis.Made join(
      Workspace workspace, List<Analysis.Made> measures, Shuffles wanted, TestProblem.Run run) {
    Analysis.Made first = measures.get(0);
    Summary each = first.outcome().summary();
    Options options = each.options();
    Shuffles shuffles =
        wanted.wanted() == 0
            ? new Shuffles(JointTest.LEAST_SHUFFLES, options.value(Option.SEED))
            : wanted.forLocations(first.statistics().tested().domain().size());
    try (Workspace own = workspace.continued()) {
      List<TestProblem> parts =
          measures.stream()
              .map(
                  measure ->
                      new TestProblem(moved(own, measure.statistics()), options, shuffles, run))
              .toList();
      List<List<Object>> labellings =
          IntStream.range(0, parts.size())
              .mapToObj(k -> Analysis.labellings(parts.get(k), who(measures.get(k))))
              .toList();
      for (int k = 0; k < parts.size(); k++) {
        if (!labellings.get(k).equals(labellings.get(0))) {
          throw new InputException(
              "--joint needs the same scans in every measure, but those of %s and %s differ. Take out the subjects who lack a measure, or leave --joint out."
                  .formatted(first.measure(), measures.get(k).measure()));
        }
      }
      TestProblem problem =
          own.stage(
              "statistics",
              "Joining the measures for " + first.test(),
              () -> TestProblem.joint(parts));
      List<String> names = measures.stream().map(Analysis.Made::measure).toList();
      Hypothesis joint =
          Hypothesis.joint(
              "%s in %s together".formatted(each.contrast(), String.join(", ", names)),
              (Model) parts.get(0).design(),
              who(first).hypothesis());
      Outcome outcome =
          Comparison.of(options)
              .on(problem.domain())
              .decide(
                  own,
                  first.outcome().tiling(),
                  first.outcome().values(),
                  problem,
                  who(first).askedAbout(joint),
                  first.outcome().anatomy(),
                  List.of());
      return new Analysis.Made(
          first.test(), "joint", outcome, problem.statistics(), labellings.get(0));
    }
  }

  private static LocationStatistics moved(Workspace workspace, LocationStatistics all) {
    return new LocationStatistics(
        all.measurement(),
        SparkShards.movedTo(workspace, all.values()),
        SparkShards.movedTo(workspace, all.measured()),
        SparkShards.movedTo(workspace, all.tiles()),
        all.layout(),
        all.tested(),
        all.shared(),
        all.untested());
  }

  private static Participants who(Analysis.Made test) {
    return Objects.requireNonNull(test.outcome().summary().participants());
  }
}

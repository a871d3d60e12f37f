package napa.pipeline;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.geometry.Points;
import napa.model.JointTest;
import napa.model.Model;
import napa.model.Shuffles;
import napa.options.Alternative;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.TestProblem;
import napa.subjects.Hypothesis;
import napa.subjects.Participants;
import napa.subjects.Sample;

/** The tests that are made from the scores of others: {@code --joint} and {@code --conjunction}. */
final class CombinedTests {

  private CombinedTests() {}

  /** How many joint tests there will be. It refuses what it can before any value is read. */
  static int jointCount(Options options, List<Plan.Measure> measures) {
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
    return measures.get(0).tests().size();
  }

  static void requireConjoinable(Options options, List<Plan.Measure> measures) {
    if (!options.isOn(Option.CONJUNCTION)) {
      return;
    }
    List<Sample> samples =
        measures.stream().flatMap(measure -> measure.samples().stream()).toList();
    if (samples.size() < 2
        || !samples.stream().allMatch(sample -> sample.hypothesis().isSigned())) {
      throw new InputException(
          "--conjunction needs two or more t tests, and no F. List them in --test, as in 'c[a,b],c[a,d]', or give several measures.");
    }
    Points first = Points.copyOf(measures.get(0).source().domain());
    if (measures.stream()
        .map(measure -> Points.copyOf(measure.source().domain()))
        .anyMatch(
            own ->
                !own.seriesNames().equals(first.seriesNames())
                    || !Arrays.deepEquals(own.coordinates(), first.coordinates()))) {
      options.refuse("measures at different locations, such as series", Option.CONJUNCTION);
    }
  }

  /** Each is decided as it is asked for. */
  static Stream<DecidedTest> of(Workspace workspace, Plan plan, List<DecidedTest> single) {
    Stream<DecidedTest> joint =
        single.stream()
            .filter(test -> plan.options().isOn(Option.JOINT))
            .collect(
                Collectors.groupingBy(DecidedTest::name, LinkedHashMap::new, Collectors.toList()))
            .values()
            .stream()
            .map(measures -> combine(workspace, measures, plan, true));
    return Stream.concat(
        joint,
        Stream.of(single)
            .filter(all -> plan.options().isOn(Option.CONJUNCTION))
            .map(all -> combine(workspace, all, plan, false)));
  }

  private static DecidedTest combine(
      Workspace workspace, List<DecidedTest> tests, Plan plan, boolean joint) {
    DecidedTest first = tests.get(0);
    Summary each = first.testResult().summary();
    Options options = each.options();
    Shuffles shuffles =
        plan.shuffles().wanted() == 0
            ? new Shuffles(JointTest.LEAST_SHUFFLES, options.value(Option.SEED))
            : plan.shuffles().forLocations(first.statistics().tested().domain().size());
    // A conjunction's rate is held on its own.
    TestProblem.Run run = joint ? plan.run() : new TestProblem.Run(1, plan.run().progress());
    try (Workspace own = workspace.continued()) {
      List<TestProblem> parts =
          tests.stream()
              .map(
                  test ->
                      new TestProblem(
                          SparkShards.movedTo(own, test.statistics()), options, shuffles, run))
              .toList();
      List<Object> labellings = DecidedTest.labellings(parts.get(0), who(first));
      for (int k = 1; joint && k < parts.size(); k++) {
        if (!DecidedTest.labellings(parts.get(k), who(tests.get(k))).equals(labellings)) {
          throw new InputException(
              "--joint needs the same scans in every measure, but those of %s and %s differ. Take out the subjects who lack a measure, or leave --joint out."
                  .formatted(first.measure(), tests.get(k).measure()));
        }
      }
      TestProblem problem =
          own.stage(
              "statistics",
              joint
                  ? "Joining the measures for " + first.name()
                  : "Joining the tests for their conjunction",
              () ->
                  joint
                      ? TestProblem.joint(parts.stream().map(TestProblem::shuffled).toList())
                      : TestProblem.conjunction(shuffledAsOften(parts)));
      Hypothesis combined =
          joint
              ? who(first)
                  .hypothesis()
                  .joint(
                      "%s in %s together"
                          .formatted(
                              each.contrast(),
                              String.join(", ", tests.stream().map(DecidedTest::measure).toList())))
              : who(first)
                  .hypothesis()
                  .conjunction(
                      tests.stream()
                          .map(
                              test ->
                                  test.testResult().summary().contrast()
                                      + (test.measure().isEmpty() ? "" : " in " + test.measure()))
                          .toList());
      ProcedureRunner procedures = ProcedureRunner.of(options).on(problem.domain());
      TestResult testResult =
          procedures.decide(
              own,
              procedures.prepared(own, problem),
              new Setting(
                  each.specification().ofAllMeasures(),
                  who(first).askedAbout(combined),
                  first.testResult().values(),
                  first.testResult().anatomy(),
                  List.of(),
                  Optional.empty()));
      return new DecidedTest(
          joint ? first.name() : "conjunction",
          joint ? "joint" : "",
          testResult,
          problem.statistics(),
          labellings);
    }
  }

  /** A few subjects have fewer labellings than are wanted, and the maps must lie side by side. */
  private static List<TestProblem> shuffledAsOften(List<TestProblem> parts) {
    Shuffles wanted = parts.get(0).shuffles();
    int fewest =
        parts.stream()
            .mapToInt(part -> ((Model) part.design()).exchangeability().shuffles(wanted).length)
            .min()
            .orElseThrow();
    Shuffles common = fewest < wanted.wanted() ? new Shuffles(fewest, wanted.seed()) : wanted;
    return parts.stream()
        .map(
            part ->
                new TestProblem(part.statistics(), part.options(), common, part.run()).shuffled())
        .toList();
  }

  private static Participants who(DecidedTest test) {
    return Objects.requireNonNull(test.testResult().summary().participants());
  }
}

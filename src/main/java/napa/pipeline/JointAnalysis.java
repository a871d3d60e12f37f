package napa.pipeline;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.model.JointTest;
import napa.model.Shuffles;
import napa.options.Alternative;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.TestProblem;
import napa.subjects.Hypothesis;
import napa.subjects.Participants;

/** For {@code --joint}: each test once more, of all measures together. */
final class JointAnalysis {

  private JointAnalysis() {}

  /** How many such tests there will be. It refuses what it can before any value is read. */
  static int count(Options options, List<Plan.Measure> measures) {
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

  static List<DecidedTest> of(Workspace workspace, Plan plan, List<DecidedTest> single) {
    return single.stream()
        .filter(test -> plan.options().isOn(Option.JOINT))
        .collect(Collectors.groupingBy(DecidedTest::name, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(measures -> join(workspace, measures, plan))
        .toList();
  }

  private static DecidedTest join(Workspace workspace, List<DecidedTest> measures, Plan plan) {
    Shuffles wanted = plan.shuffles();
    DecidedTest first = measures.get(0);
    Summary each = first.testResult().summary();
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
                      new TestProblem(
                          SparkShards.movedTo(own, measure.statistics()),
                          options,
                          shuffles,
                          plan.run()))
              .toList();
      List<List<Object>> labellings =
          IntStream.range(0, parts.size())
              .mapToObj(k -> DecidedTest.labellings(parts.get(k), who(measures.get(k))))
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
              "Joining the measures for " + first.name(),
              () -> TestProblem.joint(parts.stream().map(TestProblem::shuffled).toList()));
      List<String> names = measures.stream().map(DecidedTest::measure).toList();
      Hypothesis joint =
          who(first)
              .hypothesis()
              .joint("%s in %s together".formatted(each.contrast(), String.join(", ", names)));
      TestResult testResult =
          ProcedureRunner.of(options)
              .on(problem.domain())
              .decide(
                  own,
                  ProcedureRunner.of(options).prepared(own, problem),
                  new Setting(
                      each.specification(),
                      who(first).askedAbout(joint),
                      first.testResult().values(),
                      first.testResult().anatomy(),
                      List.of(),
                      Optional.empty()));
      return new DecidedTest(
          first.name(), "joint", testResult, problem.statistics(), labellings.get(0));
    }
  }

  private static Participants who(DecidedTest test) {
    return Objects.requireNonNull(test.testResult().summary().participants());
  }
}

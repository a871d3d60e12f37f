package napa.pipeline;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.Session;
import napa.io.atlas.Anatomy;
import napa.io.cohort.CohortSource;
import napa.model.Shuffles;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.Correction;
import napa.procedure.TestProblem;
import napa.resample.LocationStatistics;
import napa.shard.Shards;
import napa.subjects.NamedTest;
import napa.subjects.Participants;
import napa.subjects.Roster;

/** The pipeline: subjects, records, statistics, and a procedure's decision, for each test. */
public final class Analysis {
  /** A test that is known to be sound, before any value is read. */
  private record Plan(String test, Roster roster) {}

  /** A finished test, not yet corrected for the others. */
  record Made(
      String test,
      String measure,
      Outcome outcome,
      LocationStatistics statistics,
      List<Object> labellings) {}

  private Analysis() {}

  /** Analyses whatever the input options name. */
  public static Outcomes of(
      Session session, Options options, boolean several, Consumer<String> progress) {
    return options.has(Option.STATISTICS)
        ? Outcomes.of(ReadyMadeAnalysis.of(session, options, progress))
        : of(session, input -> Sources.open(session, input), options, several, progress);
  }

  /** Takes whether the caller can take the results of several tests. */
  public static Outcomes of(
      Session session,
      Function<Options, CohortSource> opener,
      Options options,
      boolean several,
      Consumer<String> progress) {
    Comparison procedures = Comparison.of(options);
    List<Made> made = new ArrayList<>();
    try (Workspace workspace = new Workspace(session, progress);
        Measures opened = new Measures(opener)) {
      List<Measures.Measure> measures =
          workspace.onDriver(
              "open",
              "Opening the cohort",
              () -> opened.open(options.without(Option.JOINT, Option.ACROSS_TESTS)));
      measures.forEach(measure -> procedures.on(measure.source().domain()));
      // The measures of one table's rows share their source.
      Map<CohortSource, Anatomy> anatomies = new HashMap<>();
      measures.forEach(
          measure ->
              anatomies.computeIfAbsent(
                  measure.source(),
                  source -> Anatomy.read(session.storage(), options, source.domain())));
      List<List<Plan>> plans =
          workspace.onDriver(
              "open",
              "Choosing the subjects",
              () -> measures.stream().map(measure -> plans(session, measure)).toList());
      List<Plan> all = plans.stream().flatMap(List::stream).toList();
      int count = all.size() + JointAnalysis.count(options, measures, plans.get(0).size());
      if (count > 1 && !several) {
        throw new InputException(
            "These options ask for %d tests. Call runAll in place of run.".formatted(count));
      }
      boolean separate = options.value(Option.ACROSS_TESTS) == Option.AcrossTests.SEPARATE;
      var run = new TestProblem.Run(separate ? 1 : count, progress);
      Shuffles shuffles =
          run.tests() == 1
              ? procedures.shuffles()
              : Correction.shuffles(procedures.shuffles(), count, options.value(Option.ALPHA));
      all.forEach(
          plan ->
              MemoryBudget.forShuffles(
                  shuffles.forLocations(measures.get(0).source().domain().size()).wanted(),
                  plan.roster.size(),
                  Runtime.getRuntime().maxMemory()));

      for (int k = 0; k < measures.size(); k++) {
        Measures.Measure measure = measures.get(k);
        TiledCohort cohort =
            TiledCohort.of(
                workspace,
                measure.source(),
                plans.get(k).stream().map(Plan::roster).toList(),
                shuffles);
        Shards<TileValues> values = cohort.read(options.isOn(Option.JOINT));
        for (Plan plan : plans.get(k)) {
          if (count > 1) {
            progress.accept(
                "Test %d of %d: %s"
                    .formatted(made.size() + 1, count, (measure.name() + " " + plan.test).strip()));
          }
          made.add(
              test(
                  cohort,
                  values,
                  measure,
                  plan,
                  shuffles,
                  run,
                  Objects.requireNonNull(anatomies.get(measure.source()))));
        }
      }
      if (options.isOn(Option.JOINT)) {
        made.addAll(JointAnalysis.of(workspace, made, shuffles, run));
      }
      return count == 1 ? Outcomes.of(made.get(0).outcome) : corrected(options, made);
    } catch (RuntimeException failure) {
      made.forEach(test -> test.outcome.workspace().close());
      throw failure;
    }
  }

  /** Refuses what can be refused before any value is read. */
  private static List<Plan> plans(Session session, Measures.Measure measure) {
    return NamedTest.all(session.storage(), measure.source(), measure.options()).stream()
        .map(
            test -> {
              Roster roster = Roster.of(session.storage(), measure.source(), test.options());
              TestProblem.measurement(roster.model(), test.options());
              return new Plan(test.name(), roster);
            })
        .toList();
  }

  private static Made test(
      TiledCohort cohort,
      Shards<TileValues> all,
      Measures.Measure measure,
      Plan plan,
      Shuffles shuffles,
      TestProblem.Run run,
      Anatomy anatomy) {
    Roster roster = plan.roster;
    try (Workspace own = cohort.workspace().continued()) {
      FirstPass first =
          FirstPass.of(
              own,
              measure.source().domain(),
              TiledCohort.rowsOf(roster, SparkShards.movedTo(own, all)),
              roster);
      List<String> warnings =
          Stream.of(measure.source().warnings(), roster.warnings(), first.warnings())
              .flatMap(List::stream)
              .toList();
      TestProblem problem =
          new TestProblem(
              first.statistics(),
              roster.options(),
              shuffles.forLocations(first.statistics().tested().size()),
              run);
      Outcome outcome =
          Comparison.of(roster.options())
              .on(problem.domain())
              .decide(
                  own,
                  cohort.tiling(),
                  first.values(),
                  problem,
                  first.participants(),
                  anatomy,
                  warnings);
      return new Made(
          plan.test.isEmpty() ? outcome.summary().contrast() : plan.test,
          measure.name(),
          outcome,
          first.statistics(),
          labellings(problem, first.participants()));
    }
  }

  /** Equal where the shuffles of two tests move the same people in the same way. */
  static List<Object> labellings(TestProblem problem, Participants who) {
    return List.of(
        problem.labellings(), who.members().stream().map(Participants.Member::id).toList());
  }

  private static Outcomes corrected(Options options, List<Made> made) {
    List<Correction.Evidence> evidence =
        made.stream()
            .map(
                test ->
                    Correction.Evidence.of(
                        test.outcome.summary().report(), test.outcome.tiles(), test.labellings))
            .toList();
    List<Correction> corrections = Correction.of(evidence, options.value(Option.ALPHA));
    boolean separate = options.value(Option.ACROSS_TESTS) == Option.AcrossTests.SEPARATE;
    return new Outcomes(
        options,
        IntStream.range(0, made.size())
            .mapToObj(
                k ->
                    new Outcomes.Entry(
                        made.get(k).test,
                        made.get(k).measure,
                        evidence.get(k).globalP(),
                        separate
                            ? made.get(k).outcome
                            : made.get(k).outcome.corrected(corrections.get(k))))
            .toList());
  }
}

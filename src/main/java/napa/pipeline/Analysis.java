package napa.pipeline;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import napa.io.Session;
import napa.io.atlas.Anatomy;
import napa.io.cohort.CohortSource;
import napa.options.Option;
import napa.options.Options;
import napa.shard.Shards;
import napa.subjects.Roster;

/** The pipeline: subjects, records, statistics, and a procedure's decision. */
public final class Analysis {
  private Analysis() {}

  /** Analyses whatever the input options name. */
  public static Outcome of(Session session, Options options, Consumer<String> progress) {
    return options.has(Option.STATISTICS)
        ? ReadyMadeAnalysis.of(session, options, progress)
        : of(session, () -> Sources.open(session, options), options, progress);
  }

  public static Outcome of(
      Session session, Supplier<CohortSource> opener, Options options, Consumer<String> progress) {
    Comparison procedures = Comparison.of(options);
    try (Workspace workspace = new Workspace(session, progress);
        CohortSource source = workspace.onDriver("open", "Opening the cohort", opener)) {
      Anatomy anatomy = Anatomy.read(session.storage(), options, source.domain());
      Roster roster =
          workspace.onDriver(
              "open", "Choosing the subjects", () -> roster(session, source, options));
      MemoryBudget.forShuffles(
          procedures.shuffles().wanted(), roster.size(), Runtime.getRuntime().maxMemory());
      TiledCohort cohort = TiledCohort.of(workspace, source, roster, procedures.shuffles());
      Shards<TileValues> values = cohort.read(roster);
      FirstPass first = FirstPass.of(workspace, source.domain(), values, roster);
      List<String> warnings =
          Stream.concat(source.warnings().stream(), roster.warnings().stream()).toList();
      return procedures.decide(
          cohort, first.values(), first.statistics(), first.participants(), anatomy, warnings);
    }
  }

  /** Refuses what can be refused before any value is read. */
  private static Roster roster(Session session, CohortSource source, Options options) {

    Roster roster = Roster.of(session.storage(), source, options);
    roster.model();
    return roster;
  }
}

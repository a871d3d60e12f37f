package napa.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import napa.io.Session;
import napa.io.atlas.Anatomy;
import napa.io.cohort.TestSource;
import napa.io.cohort.TestSource.Field;
import napa.io.cohort.images.StatisticsImage;
import napa.io.space.Codec;
import napa.io.table.StatisticsTable;
import napa.model.ReadyMadeTests;
import napa.model.Shuffles;
import napa.options.Alternative;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.TestProblem;
import napa.resample.LocationStatistics;
import napa.subjects.Specification;

/** The pipeline for tests that were made elsewhere. */
final class ReadyMadeAnalysis {
  private static final int[][] ROWS = {
    {Field.STATISTIC.ordinal()}, {Field.P.ordinal()}, {Field.AUXILIARY.ordinal()}
  };

  private ReadyMadeAnalysis() {}

  static TestResult of(Session session, Options options, Consumer<String> progress) {
    Specification specification = Specification.readyMade(options);

    if (options.get(Option.PERMUTATIONS).orElse(0) != 0) {
      options.refuse("--statistics, which has no subjects to shuffle", Option.PERMUTATIONS);
    }
    options.refuse(
        "--statistics, which are one test",
        Option.PAIRWISE,
        Option.FOR_EACH,
        Option.JOINT,
        Option.CONJUNCTION);
    options.refuse(
        "--statistics",
        Option.MATRICES,
        Option.COLUMNS,
        Option.EDGES,
        Option.EDGE_SEPARATOR,
        Option.NODES);
    ProcedureRunner procedures = ProcedureRunner.of(options);
    try (Workspace workspace = new Workspace(session, progress);
        TestSource table =
            workspace.onDriver(
                "open",
                "Opening the statistics",
                () ->
                    StatisticsImage.recognises(session.storage(), options.value(Option.STATISTICS))
                        ? new StatisticsImage(session, options)
                        : StatisticsTable.open(session, options))) {
      Anatomy anatomy = Codec.anatomyOf(table.domain(), session.storage(), options);
      if (!table.has(Field.STATISTIC)
          && options.value(Option.ALTERNATIVE) != Alternative.TWO_SIDED) {
        options.refuse(
            "p-values without a 'statistic' column to give their direction", Option.ALTERNATIVE);
      }
      var design =
          new ReadyMadeTests(
              table.has(Field.STATISTIC), table.has(Field.P), table.has(Field.AUXILIARY));
      var cohort =
          new TiledCohort(
              workspace,
              table.domain(),
              (tiling, all) -> table.records(tiling),
              List.of(),
              ROWS,
              Map.of(),
              options,
              Shuffles.NONE,
              false);
      var values = workspace.stage("read", "Reading the statistics", cohort::values);
      var statistics =
          workspace.stage(
              "statistics",
              "Testing each location",
              () ->
                  LocationStatistics.of(
                      table.domain(), values, TestProblem.modelFitter(design, false, options)));
      List<String> warnings = new ArrayList<>(table.warnings());
      if (!table.has(Field.AUXILIARY)) {
        warnings.add(
            (table instanceof StatisticsImage
                    ? "There is no --auxiliary map"
                    : "There is no 'auxiliary' column")
                + ", so the weights come from the locations alone.");
      }
      return procedures
          .on(table.domain())
          .decide(
              workspace,
              procedures.prepared(
                  workspace,
                  new TestProblem(
                      statistics, options, procedures.shuffles(), TestProblem.Run.ALONE)),
              new Setting(
                  specification,
                  null,
                  new RowValues(cohort.tiling(), values, ROWS),
                  anatomy,
                  warnings,
                  Optional.empty()));
    }
  }
}

package napa.report;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.geometry.Tiling;
import napa.io.Storage;
import napa.io.image.NiftiType;
import napa.io.space.Codec;
import napa.math.Vectors;
import napa.pipeline.Summary;
import napa.pipeline.TestResult;
import napa.report.files.LocationTable;
import napa.report.findings.Findings;
import napa.report.findings.Interval;
import napa.report.findings.TilePiece;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.Tile;
import org.apache.hadoop.fs.Path;
import org.apache.spark.broadcast.Broadcast;

/** The large files of a result, each as a job for one task. */
final class Outputs {
  /** A part of the table takes about 100 MB in its task. */
  private static final int MOST_ROWS = 400_000;

  private static final int LEAST_ROWS = 50_000;

  private static final List<Column> MAPPED =
      List.of(
          Column.DIFFERENCE,
          Column.STATISTIC,
          Column.AUXILIARY,
          Column.P,
          Column.PRIOR,
          Column.Q,
          Column.Z,
          Column.EFFECT_SIZE,
          Column.SHRUNKEN_ESTIMATE,
          Column.SHRUNKEN_EFFECT_SIZE,
          Column.ESTIMATE,
          Column.STANDARD_ERROR,
          Column.ENHANCED,
          Column.P_FWE);

  /** What a job does with its pieces. */
  @FunctionalInterface
  interface Writer extends Serializable {
    void write(List<TilePiece> pieces, Storage storage, Path folder) throws IOException;
  }

  /** What a job needs of each tile, and what it writes. */
  record Job(Shards.Task<Tile, TilePiece> piece, Writer writer) implements Serializable {}

  private Outputs() {}

  /** The page, and the tables of clusters and regions. */
  static Job report(Report report) {
    String name = report.name();
    var whole = Findings.assembly(report.testResult(), report.clusterMeans());
    return new Job(
        Findings.needed(report.testResult()),
        (pieces, storage, folder) -> Report.write(whole.apply(pieces), name, storage, folder));
  }

  /**
   * The table of locations, in runs of consecutive ones. Those of the CSV file are joined later.
   */
  static List<Job> table(TestResult testResult) {
    var tiling = testResult.tiling();
    Summary summary = testResult.summary();
    int size = tiling.value().domain().size();
    int parts =
        Math.max(
            1 + size / MOST_ROWS,
            Math.min(testResult.tiles().parallelism(), summary.tested() / LEAST_ROWS));
    return IntStream.range(0, parts)
        .mapToObj(
            part ->
                new Job(
                    tile ->
                        TilePiece.of(
                            tile.select(
                                IntStream.range(0, tile.size())
                                    .filter(
                                        row ->
                                            (long) tile.sites().locations()[row] * parts / size
                                                == part)
                                    .toArray()),
                            column -> true),
                    (pieces, storage, folder) -> {
                      Domain domain = tiling.value().domain();
                      Tile rows = TilePiece.merged(pieces, domain);
                      String name = String.format(Locale.ROOT, "part-%05d", part);
                      LocationTable.writeParquet(
                          summary,
                          domain,
                          rows,
                          storage.create(
                              new Path(folder, "locations.parquet/" + name + ".snappy.parquet")));
                      if (summary.tested() <= LocationTable.MOST_CSV_ROWS) {
                        LocationTable.writeCsv(
                            summary,
                            domain,
                            rows,
                            part == 0,
                            storage.create(new Path(folder, "locations.csv")));
                      }
                    }))
        .toList();
  }

  /** Takes the columns that the tiles have. */
  static List<Job> maps(TestResult testResult, Set<Column> columns) {
    var tiling = testResult.tiling();
    if (Codec.of(tiling.value().domain()).maps().isEmpty()) {
      return List.of();
    }
    List<Job> maps = new ArrayList<>();
    for (Column column : MAPPED.stream().filter(columns::contains).toList()) {
      // A float cannot hold the smallest p-values, and would round a q across α.
      boolean exact = column == Column.P || column == Column.Q || column == Column.P_FWE;
      maps.add(
          map(
              tiling,
              LocationTable.name(column),
              exact ? NiftiType.FLOAT64 : NiftiType.FLOAT32,
              tile -> tile.get(column)));
    }
    for (Interval end : columns.contains(Column.DF) ? Interval.values() : new Interval[0]) {
      maps.add(map(tiling, end.key(), NiftiType.FLOAT32, end::of));
    }
    maps.add(map(tiling, "discovery", NiftiType.FLOAT32, tile -> Findings.signedDiscoveries(tile)));
    maps.add(
        map(
            tiling,
            "discovery_statistic",
            NiftiType.OVERLAY,
            tile ->
                Vectors.of(
                    tile.size(),
                    row ->
                        tile.get(Column.DISCOVERY)[row] == 1
                            ? tile.get(Column.STATISTIC)[row]
                            : 0)));
    return maps;
  }

  private static Job map(
      Broadcast<Tiling> tiling, String name, NiftiType type, Shards.Task<Tile, double[]> values) {
    return new Job(
        tile ->
            TilePiece.of(
                Tile.of(tile.sites()).with(Column.STATISTIC, values.apply(tile)), column -> true),
        (pieces, storage, folder) -> {
          Domain domain = tiling.value().domain();
          double[] all = Vectors.filled(domain.size(), Double.NaN);
          for (TilePiece piece : pieces) {
            double[] own = Objects.requireNonNull(piece.columns().get(Column.STATISTIC));
            IntStream.range(0, own.length).forEach(i -> all[piece.locations()[i]] = own[i]);
          }
          Codec.of(domain)
              .maps()
              .orElseThrow()
              .write(storage, new Path(folder, "maps"), name, all, type);
        });
  }
}

package napa.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import napa.io.ResultsFolder;
import napa.io.RunConf;
import napa.io.Storage;
import napa.options.Option;
import napa.options.Options;
import napa.options.Parser;
import napa.pipeline.Summary;
import napa.pipeline.TestResult;
import napa.report.files.AreaSheets;
import napa.report.findings.Clusters;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.report.findings.Region;
import napa.report.findings.StratumEffect;
import napa.shard.Shards;
import napa.subjects.Participants;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/**
 * A result as a reader meets it: clusters, regions and the page. A task makes each of them.
 *
 * @param repeating the options that give this result again
 * @param name that of the test among the others of its run; empty if it is the only one
 */
public record Report(
    TestResult testResult, List<double[]> clusterMeans, Options repeating, String name) {

  private record Rows(StructType schema, List<Row> rows) implements Serializable {}

  /** The rows of {@code clusters.csv}. */
  public Dataset<Row> clusters() {
    Rows clusters =
        inTask(
            findings -> {
              var sheet = AreaSheets.clusters(findings, Clusters.of(findings));
              return new Rows(sheet.schema(), sheet.rows());
            });
    return testResult.workspace().spark().createDataFrame(clusters.rows, clusters.schema);
  }

  /** The page, as one element to put into another. */
  public String framedPage() {
    String own = name;
    return Page.framed(inTask(findings -> Page.of(findings, Clusters.of(findings), own, false)));
  }

  /** Writes all result files, whole or not at all. */
  public void save(String folder, boolean overwrite) {
    save(folder, overwrite, fresh -> ResultFiles.write(this, storage(), fresh));
  }

  void save(String folder, boolean overwrite, ResultsFolder.Writer writer) {
    Path out = storage().resolve(folder);
    testResult
        .workspace()
        .stage(
            "write",
            "Writing the results",
            () -> {
              ResultsFolder.write(storage(), out, overwrite, writer);
              return out;
            });
  }

  Storage storage() {
    return testResult.workspace().session().storage();
  }

  /** What repeats the run from any folder, even if a later release has other defaults. */
  String runConf(Options given) {
    Storage storage = storage();
    Summary summary = testResult.summary();
    Options options =
        given
            .with(Option.METHOD, summary.method())
            .with(Option.ALPHA, summary.options().value(Option.ALPHA).toString())
            .with(Option.SEED, summary.options().value(Option.SEED).toString());
    Map<String, String> named = new LinkedHashMap<>();
    for (Option<?> option : Option.in(Option.Scope.values())) {
      String text =
          option.equals(Option.WHERE) && !options.chosen().isEmpty()
              ? Parser.text(options.where())
              : options.given().get(option.name());
      if (text != null) {
        named.put(
            option.name(),
            option.isPath()
                ? StringUtils.join(storage.resolveEach(text, storage::resolve), ',')
                : text);
      }
    }
    return RunConf.format(named);
  }

  /** Writes the tables of clusters and regions, and the page. */
  static void write(Findings findings, String name, Storage storage, Path folder)
      throws IOException {
    List<DiscoverySet> clusters = Clusters.of(findings);
    List<Region> regions = Region.all(findings);
    AreaSheets.clusters(findings, clusters)
        .writeCsv(storage.create(new Path(folder, "clusters.csv")));
    AreaSheets.peaks(findings, clusters).writeCsv(storage.create(new Path(folder, "peaks.csv")));
    Participants who = findings.summary().participants();
    if (who != null) {
      AreaSheets.means(findings, who)
          .writeCsv(storage.create(new Path(folder, "cluster_means.csv")));
    }
    if (who != null && who.units().isWeighted()) {
      AreaSheets.weights(who).writeCsv(storage.create(new Path(folder, "scan_weights.csv")));
    }
    if (findings.summary().specification().stratum().isPresent()) {
      AreaSheets.strata(StratumEffect.all(findings))
          .writeCsv(storage.create(new Path(folder, "strata.csv")));
    }
    for (var sheet : SpaceView.of(findings).sheets().entrySet()) {
      sheet.getValue().writeCsv(storage.create(new Path(folder, sheet.getKey())));
    }
    if (!regions.isEmpty()) {
      AreaSheets.regions(findings, regions)
          .writeCsv(storage.create(new Path(folder, "regions.csv")));
    }
    try (OutputStream out = storage.create(new Path(folder, "report.html"))) {
      out.write(Page.of(findings, clusters, name, !name.isEmpty()).getBytes(UTF_8));
    }
  }

  <R> R inTask(Shards.Task<Findings, R> work) {
    return Findings.inTask(testResult, clusterMeans, work);
  }
}

package napa.study;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import napa.io.Storage;
import napa.io.table.dialect.CsvWriter;
import napa.report.text.Words;
import org.apache.hadoop.fs.Path;

/** The files of a study or a null check. */
public final class StudyFiles {
  private StudyFiles() {}

  /** Writes {@code study.csv} and the plots, the paper's among them if it was studied in full. */
  public static void write(
      Storage storage, Path folder, List<Estimate> estimates, ReplicatePlan trial, boolean paper)
      throws IOException {
    writeCsv(storage, new Path(folder, "study.csv"), estimates);
    double alpha = trial.alpha();
    List<String> swept =
        Scenarios.all().stream()
            .filter(s -> paper && s.suite().equals(Scenarios.PAPER))
            .map(Scenario::name)
            .toList();
    List<Estimate> others =
        estimates.stream().filter(estimate -> !swept.contains(estimate.scenario())).toList();
    if (!others.isEmpty()) {
      storage.writeText(new Path(folder, "study.svg"), Plots.overview(others, alpha));
    }
    for (int d = 1; paper && d <= 3; d++) {
      List<Estimate> series =
          estimates.stream().filter(estimate -> swept.contains(estimate.scenario())).toList();
      storage.writeText(new Path(folder, "paper-" + d + "d.svg"), Plots.series(d, series, alpha));
      storage.writeText(
          new Path(folder, "posterior-" + d + "d.svg"),
          PosteriorFigure.draw(d, trial.seed("posterior", d)));
    }
  }

  /** Records what made a folder, which also lets {@code --overwrite} recognise it. */
  public static void writeSummary(
      Storage storage, Path folder, String command, Map<String, String> options)
      throws IOException {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("format_version", 1).put("program", "napa").put("command", command);
    options.forEach(json.putObject("options")::put);
    json.putObject("versions").put("napa", Words.version());
    storage.writeText(new Path(folder, "summary.json"), json.toPrettyString() + "\n");
  }

  private static void writeCsv(Storage storage, Path file, List<Estimate> estimates)
      throws IOException {
    try (CsvWriter csv = new CsvWriter(storage.create(file))) {
      csv.row(
          "scenario",
          "method",
          "replicates",
          "fdr",
          "fdr_se",
          "power",
          "power_se",
          "mean_discoveries",
          "any_discovery",
          "any_discovery_low",
          "any_discovery_high",
          "fdr_increases",
          "fdr_increases_se",
          "fdr_decreases",
          "fdr_decreases_se");
      for (Estimate e : estimates) {
        double[] interval = e.findingsInterval();
        csv.row(
            e.scenario(),
            e.method(),
            e.replicates(),
            e.fdr().mean(),
            e.fdr().standardError(),
            e.power().meanIfAny(),
            e.power().standardError(),
            e.discoveries().mean(),
            (double) e.withFindings() / e.replicates(),
            interval[0],
            interval[1],
            e.increasesFdr().meanIfAny(),
            e.increasesFdr().standardError(),
            e.decreasesFdr().meanIfAny(),
            e.decreasesFdr().standardError());
      }
    }
  }
}

package napa.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import napa.io.ResultsFolder;
import napa.io.Storage;
import napa.pipeline.Outcomes;
import napa.report.files.TestsFiles;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;

/** The reports of a run's tests. Several get a folder each, below the files of the whole run. */
public record Reports(Outcomes outcomes, List<Report> each) {
  private static final int LONGEST_NAME = 80;

  /** A corrected result is given again only by the whole run. So is a joint one. */
  public static Reports of(Outcomes outcomes) {
    return new Reports(
        outcomes,
        outcomes.tests().stream()
            .map(Outcomes.Entry::outcome)
            .map(
                outcome ->
                    outcome.summary().correction() == null && !outcome.summary().isJoint()
                        ? Report.of(outcome)
                        : Report.of(outcome, outcomes.options()))
            .toList());
  }

  /** Writes all result files, whole or not at all. */
  public void save(String folder, boolean overwrite) {
    if (outcomes.areSeveral()) {
      each.get(0).save(folder, overwrite, this::write);
    } else {
      each.get(0).save(folder, overwrite);
    }
  }

  public List<String> folders() {
    return folders(outcomes.tests().stream().map(Outcomes.Entry::name).toList());
  }

  /** The page, as one element to put into another. */
  public String framedPage() {
    return outcomes.areSeveral()
        ? Page.framed(Overview.page(this, folders()))
        : each.get(0).framedPage();
  }

  /** Plain letters and digits, which no file system takes for one name. */
  static List<String> folders(List<String> names) {
    Set<String> taken = new HashSet<>(Set.of("con", "prn", "aux", "nul"));
    List<String> folders = new ArrayList<>();
    for (String name : names) {
      String words =
          StringUtils.stripAccents(name)
              .replace(": ", "_")
              .replace(":", "-x-")
              .replace("−", "vs")
              .replaceAll("[^A-Za-z0-9_]+", "-");
      String plain =
          StringUtils.defaultIfEmpty(
              StringUtils.strip(StringUtils.left(words, LONGEST_NAME), "-_"), "test");
      String folder = plain;
      for (int copy = 2; !taken.add(folder.toLowerCase(Locale.ROOT)); copy++) {
        folder = plain + "-" + copy;
      }
      folders.add(folder);
    }
    return folders;
  }

  private void write(Path top) throws IOException {
    Storage storage = each.get(0).storage();
    List<String> folders = folders();
    for (int k = 0; k < each.size(); k++) {
      Path folder = new Path(top, folders.get(k));
      storage.fileSystem(folder).mkdirs(folder);
      ResultFiles.write(each.get(k), storage, folder, top.getParent());
      ResultsFolder.seal(storage, folder);
    }
    TestsFiles.table(outcomes, folders).writeCsv(storage.create(new Path(top, "tests.csv")));
    storage.writeText(new Path(top, "summary.json"), TestsFiles.summary(outcomes, folders));
    storage.writeText(new Path(top, "run.conf"), each.get(0).runConf(outcomes.options()));
    storage.writeText(new Path(top, "report.html"), Overview.page(this, folders));
  }
}

package napa.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import napa.error.InputException;
import napa.error.Shortlist;
import org.apache.hadoop.fs.Path;

/** Tells this program's results from the user's files. {@code _SUCCESS} lists what a run wrote. */
final class EarlierResults {
  private static final String SUMMARY = "summary.json";
  private static final int LONGEST_READ = 16 << 20;
  private static final int MOST_NAMED = 10;

  /** What counts as results when {@code _SUCCESS} lists nothing. */
  private static final String USUAL_FILES =
      "summary\\.json|(locations|clusters|regions)\\.csv|report\\.html|run\\.conf"
          + "|locations\\.parquet(/.*)?|maps/.*";

  private EarlierResults() {}

  /** Marks a folder as whole. */
  static void seal(Folders folders, Path folder) throws IOException {
    folders.write(
        new Path(folder, Folders.SUCCESS), String.join("\n", folders.files(folder)) + "\n");
  }

  /** Refuses a folder whose replacement would lose anything that the user did not give up. */
  static void requireReplaceable(Folders folders, Path out, boolean overwrite) throws IOException {
    List<String> files = folders.files(out);
    if (files.isEmpty()) {
      return;
    }
    String name = Storage.display(out);
    if (!files.contains(Folders.SUCCESS) || !files.contains(SUMMARY) || !isOurs(folders, out)) {
      throw new InputException(
          ("%s is not empty and holds no finished results of napa (it has %s), so not even"
                  + " --overwrite replaces it. Choose another --out.")
              .formatted(name, Shortlist.of(files, MOST_NAMED)));
    }
    if (!overwrite) {
      throw new InputException(
          name
              + " holds earlier results. Add --overwrite to replace them, or choose another --out.");
    }
    List<String> added = unlisted(folders, files, List.of(out));
    if (!added.isEmpty()) {
      throw new InputException(
          ("%s holds files that napa did not write, which --overwrite would destroy: %s."
                  + " Move them, or choose another --out.")
              .formatted(name, Shortlist.of(added, MOST_NAMED)));
    }
  }

  /** The files that belong to none of the given results. */
  static List<String> unlisted(Folders folders, List<String> files, List<Path> results)
      throws IOException {
    Set<String> listed = new HashSet<>();
    for (Path folder : results) {
      if (folders.isWhole(folder)) {
        listed.addAll(read(folders, new Path(folder, Folders.SUCCESS)).strip().lines().toList());
      }
    }
    return files.stream()
        .filter(file -> !file.equals(Folders.SUCCESS))
        .filter(file -> listed.isEmpty() ? !file.matches(USUAL_FILES) : !listed.contains(file))
        .toList();
  }

  private static boolean isOurs(Folders folders, Path out) throws IOException {
    try {
      JsonNode summary = new ObjectMapper().readTree(read(folders, new Path(out, SUMMARY)));
      return summary.path("program").asText().equals("napa") && summary.has("format_version");
    } catch (JsonProcessingException e) {
      return false;
    }
  }

  private static String read(Folders folders, Path file) throws IOException {
    try (InputStream in = folders.system().open(file)) {
      return new String(in.readNBytes(LONGEST_READ), UTF_8);
    }
  }
}

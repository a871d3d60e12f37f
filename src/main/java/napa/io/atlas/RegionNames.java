package napa.io.atlas;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.TextLines;
import napa.io.table.dialect.TextTable;
import org.apache.hadoop.fs.Path;

/** Reads the names of an atlas's regions, by their numbers. */
final class RegionNames {

  private static final String FORMATS =
      "Give MRIcron's labels, FreeSurfer's colour table, FSL's XML, or a dseg.tsv with the columns 'index' and"
          + " 'name'.";
  private static final Pattern TABLE_HEADER = Pattern.compile("(?i)(?!\\d).*\\bindex\\b.*");

  /**
   * Cells between bars, of which the third is the long name, FreeSurfer's line with its four
   * colours, then MRIcron's with tabs and with spaces.
   */
  private static final List<Pattern> LINES =
      List.of(
          Pattern.compile("(\\d+) *\\|(?:[^|]*\\|(?=[^|]*\\p{L}))?([^|]+)(?:\\|.*)?"),
          Pattern.compile("(\\d+)\\s+(\\S+)(?:\\s+\\d+){4}(?:\\s+#.*)?"),
          Pattern.compile("(\\d+) *\\t\\s*([^\\t]+)(?:\\t.*)?"),
          Pattern.compile("(\\d+) +(.+)"));

  /** AAL's lines end in a code. That is told from a name like "Area 17" by the whole file. */
  private static final Pattern CODED = Pattern.compile("\\d+ +(\\S+)\\s+\\d+");

  private final Map<Integer, String> names = new HashMap<>();

  private RegionNames() {}

  static Map<Integer, String> read(Storage storage, Path file) {
    RegionNames labels = new RegionNames();
    List<String> lines =
        TextLines.read(storage, file, 16, "a file of labels").stream().map(String::strip).toList();
    String first = lines.stream().filter(RegionNames::hasContent).findFirst().orElse("");
    if (first.startsWith("<")) {
      FslLabels.read(String.join("\n", lines), Storage.display(file), labels::add);
    } else if (TABLE_HEADER.matcher(first).matches()) {
      labels.addRows(TextTable.read(storage, file, "index", "name"));
    } else {
      lines = withoutCodes(lines);
      for (int line = 0; line < lines.size(); line++) {
        if (hasContent(lines.get(line))) {
          labels.addLine(lines.get(line), Storage.display(file) + ", line " + (line + 1));
        }
      }
    }
    if (labels.names.isEmpty()) {
      throw new InputException(Storage.display(file) + " names no region. " + FORMATS);
    }
    return labels.names;
  }

  private static boolean hasContent(String line) {
    return !line.isEmpty() && !line.startsWith("#");
  }

  private static List<String> withoutCodes(List<String> lines) {
    List<Matcher> matches =
        lines.stream().filter(RegionNames::hasContent).map(CODED::matcher).toList();
    long coded =
        matches.stream().filter(Matcher::matches).map(line -> line.group(1)).distinct().count();
    return 2 * coded > matches.size()
        ? lines.stream()
            .map(line -> CODED.matcher(line).matches() ? line.replaceFirst("\\s+\\d+$", "") : line)
            .toList()
        : lines;
  }

  private void addRows(TextTable table) {
    List<String> numbers = table.text("index");
    List<String> texts = table.text("name");
    for (int row = 0; row < numbers.size(); row++) {
      add(numbers.get(row), texts.get(row), table.origin(row));
    }
  }

  private void addLine(String line, String origin) {
    Matcher match =
        LINES.stream()
            .map(format -> format.matcher(line))
            .filter(Matcher::matches)
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        origin + ": expected a region's number and then its name. " + FORMATS));
    add(match.group(1), match.group(2).strip(), origin);
  }

  private void add(String number, String name, String origin) {
    if (!number.matches("\\d{1,9}(\\.0*)?")) {
      throw new InputException(
          origin + ": a region's number must be a whole number of at most nine digits.");
    }
    int id = (int) Double.parseDouble(number);
    String earlier = name.isEmpty() ? null : names.putIfAbsent(id, name);
    if (earlier != null && !earlier.equals(name)) {
      throw new InputException(
          "%s: region %d is already named '%s'. Keep one of the two lines."
              .formatted(origin, id, earlier));
    }
  }
}

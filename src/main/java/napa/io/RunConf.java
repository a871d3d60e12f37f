package napa.io;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import napa.error.InputException;
import napa.options.Option;
import napa.options.Options;
import org.apache.hadoop.fs.Path;

/**
 * The layout of {@code run.conf} and of any file given to {@code --config}: lines of {@code name =
 * value}, and comments that start with #. A value runs to the end of its line, unless it is quoted
 * as a JSON string.
 *
 * @param revision that of the default method when a run wrote the file; today's for any other file
 */
public record RunConf(List<Entry> entries, int revision) {
  private static final String VERSION_KEY = "format_version";
  private static final String VERSION = "1";
  private static final String REVISION_KEY = "revision";

  private static final Pattern NEEDS_QUOTES =
      Pattern.compile("^[\\s\"]|\\s$|\\p{Cntrl}", Pattern.UNICODE_CHARACTER_CLASS);

  /** One option, and where a message should point. */
  public record Entry(String name, String value, String origin) {}

  public static String format(Map<String, String> options) {
    StringBuilder text =
        new StringBuilder("# Repeat this run with: napa run --config run.conf --out NEW_FOLDER\n");
    text.append(VERSION_KEY + " = " + VERSION + "\n");
    text.append(REVISION_KEY + " = " + Options.REVISION + "\n");
    options.forEach(
        (name, value) ->
            text.append(name)
                .append(" = ")
                .append(NEEDS_QUOTES.matcher(value).find() ? new TextNode(value).toString() : value)
                .append('\n'));
    return text.toString();
  }

  public static RunConf read(Storage storage, Path file) {
    List<String> lines = TextLines.read(storage, file, 1, "a file of options");
    List<Entry> entries = new ArrayList<>();
    Integer revision = null;
    boolean ofRun = false;
    for (int number = 1; number <= lines.size(); number++) {
      String line = lines.get(number - 1).strip();
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      Entry entry = entry(line, Storage.display(file) + ", line " + number);
      if (Option.in(Option.Scope.MODEL).stream()
              .noneMatch(option -> option.isRepeatable() && option.name().equals(entry.name))
          && entries.stream().anyMatch(earlier -> earlier.name.equals(entry.name))) {
        throw new InputException(entry.origin + ": '" + entry.name + "' is set a second time.");
      }
      ofRun |= entry.name.equals(VERSION_KEY);
      if (entry.name.equals(REVISION_KEY)) {
        revision = revision(entry);
      } else if (!entry.name.equals(VERSION_KEY)) {
        entries.add(entry);
      } else if (!entry.value.equals(VERSION)) {
        throw new InputException(
            entry.origin + ": format_version " + entry.value + " needs a newer release of napa.");
      }
    }
    return new RunConf(entries, revision != null ? revision : ofRun ? 1 : Options.REVISION);
  }

  private static int revision(Entry entry) {
    if (!entry.value.matches("[1-9]\\d{0,8}")) {
      throw new InputException(
          entry.origin + ": revision is '" + entry.value + "', but must be a whole number from 1.");
    }
    return Integer.parseInt(entry.value);
  }

  private static Entry entry(String line, String origin) {
    int equals = line.indexOf('=');
    if (equals < 1) {
      throw new InputException(origin + ": expected 'name = value'.");
    }
    String name = line.substring(0, equals).strip().replaceFirst("^--", "");
    String value = line.substring(equals + 1).strip();
    try {
      return new Entry(name, value.startsWith("\"") ? unquoted(value) : value, origin);
    } catch (JsonProcessingException e) {
      throw new InputException(
          origin + ": the quoted value is not a JSON string. Leave the quotes out.");
    }
  }

  private static String unquoted(String value) throws JsonProcessingException {
    return new ObjectMapper()
        .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
        .readValue(value, String.class);
  }
}

package napa.io.table.dialect;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import napa.io.Storage;
import napa.io.TextLines;
import org.apache.hadoop.fs.Path;

/** FreeSurfer's group descriptor file, as a table of subject, group and its variables. */
record GroupDescriptor() implements RowReader.Container {
  static boolean recognises(List<String> firstRow) {
    return firstRow.get(0).toLowerCase(Locale.ROOT).matches("groupdescriptorfile(\\s.*)?");
  }

  @Override
  public RowReader open(Storage storage, Path path) {
    TextLines lines = TextFile.lines(storage, path);
    List<String> header = new ArrayList<>(List.of("subject", "group"));
    Set<String> classes = new TreeSet<>();
    int[] subjects = {0};
    // The header is complete once the first subject comes.
    return new ProgramOutput.Rows(
        lines,
        TextFile.filled(lines)
            .map(line -> read(line, header, classes, lines))
            .filter(subject -> !subject.isEmpty())
            .flatMap(
                subject -> subjects[0]++ == 0 ? Stream.of(header, subject) : Stream.of(subject)));
  }

  /** A subject's cells, or none for a line that only adds to the header or the classes. */
  private static List<String> read(
      String line, List<String> header, Set<String> classes, TextLines file) {
    List<String> words = List.of(line.replaceFirst("^#+\\s*", "#").split("\\s+"));
    List<String> rest = words.subList(1, words.size());
    switch (words.get(0).toLowerCase(Locale.ROOT)) {
      case "class" -> rest.stream().limit(1).forEach(classes::add);
      case "variables", "variable" -> header.addAll(rest);
      case "#input" -> {
        return List.of(line);
      }
      case "input" -> {
        if (rest.size() < 2 || !classes.contains(rest.get(1))) {
          throw file.refusal(
              file.number(),
              "an Input line needs an id and then one of the classes above it (%s)."
                  .formatted(Cells.cite(classes)));
        }
        return rest;
      }
      default -> {}
    }
    return List.of();
  }
}

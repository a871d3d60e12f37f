package napa.io.table.dialect;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import napa.error.InputException;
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
    return new Rows(TextFile.lines(storage, path), Storage.display(path));
  }

  /** The header stands for the lines before the first subject. */
  private static final class Rows implements RowReader {
    private final TextLines lines;
    private final String file;
    private final List<String> header = new ArrayList<>(List.of("subject", "group"));
    private final Set<String> classes = new TreeSet<>();
    private final List<String> cells = new ArrayList<>();
    private List<String> subject = List.of();
    private long line;

    Rows(TextLines lines, String file) {
      this.lines = lines;
      this.file = file;
    }

    @Override
    public boolean next() {
      boolean first = line == 0;
      if (subject.isEmpty() && !readSubject()) {
        return false;
      }
      cells.clear();
      cells.addAll(first ? header : subject);
      subject = first ? subject : List.of();
      line = first ? 1 : lines.number();
      return true;
    }

    private boolean readSubject() {
      for (String text; !(text = TextFile.nextFilled(lines)).isEmpty(); ) {
        List<String> words = List.of(text.replaceFirst("^#+\\s*", "#").split("\\s+"));
        List<String> rest = words.subList(1, words.size());
        switch (words.get(0).toLowerCase(Locale.ROOT)) {
          case "class" -> rest.stream().limit(1).forEach(classes::add);
          case "variables", "variable" -> header.addAll(rest);
          case "#input" -> subject = List.of(text);
          case "input" -> {
            if (rest.size() < 2 || !classes.contains(rest.get(1))) {
              throw new InputException(
                  "%s, line %d: an Input line needs an id and then one of the classes above it (%s)."
                      .formatted(file, lines.number(), Cells.cite(classes)));
            }
            subject = rest;
          }
          default -> {}
        }
        if (!subject.isEmpty()) {
          return true;
        }
      }
      return false;
    }

    @Override
    public List<String> cells() {
      return cells;
    }

    @Override
    public long line() {
      return line;
    }

    @Override
    public void close() {
      lines.close();
    }
  }
}

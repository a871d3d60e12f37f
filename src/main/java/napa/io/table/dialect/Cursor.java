package napa.io.table.dialect;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** One pass over the rows of a table, or of one part of it. */
public abstract class Cursor implements AutoCloseable {
  private final TableHeader header;
  private final Numbers numbers;
  private final Numbers labels;

  public Cursor(TableHeader header, boolean semicolons) {
    this.header = header;
    this.numbers = new Numbers(semicolons);
    this.labels = new Numbers(semicolons);
  }

  /** Moves to the next row, if there is one. */
  public abstract boolean next();

  /** The trimmed cell. */
  public abstract String text(int column);

  /** Where the current row is, such as "values.csv, line 7". */
  public abstract String place();

  public final String place(int column) {
    return place() + ", column " + Cells.cite(header.name(column));
  }

  /** NaN when missing. Text is refused. */
  public double number(int column) {
    return numbers.read(surveyed(numbers, column), () -> place(column));
  }

  /** A group or a covariate: empty when missing, and a number has a decimal point. */
  public final String label(int column) {
    return labels.normalise(surveyed(labels, column), () -> place(column));
  }

  /** A cell that the row cannot do without, such as an id. */
  public final String required(int column) {
    String cell = text(column);
    if (Cells.isMissing(cell)) {
      throw Cells.missing(place(column), cell);
    }
    return cell;
  }

  /** The current row's number from 0, where the rows have an order. */
  public long rowNumber() {
    throw header.lacks(
        "'x'", "Its rows have no order, so name the coordinates with --coordinates.");
  }

  /** Shows a column's cells from the top until one settles a doubt, if they can be read again. */
  void lookAhead(int column, Predicate<String> settles) {}

  private String surveyed(Numbers reader, int column) {
    String cell = text(column);
    if (reader.isFirstInDoubt(cell)) {
      lookAhead(column, reader::settles);
    }
    return cell;
  }

  /** The ids of the rows so far that were commented out. */
  public List<String> commentedOut() {
    return List.of();
  }

  /** Call after the last row: refuses what only the whole pass shows, and returns warnings. */
  public List<String> finish() {
    return Stream.concat(numbers.finish().stream(), labels.finish().stream()).toList();
  }

  @Override
  public void close() {}
}

package napa.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A table of the page. Every cell is plain text, which the template escapes. */
record PageTable(
    String name, String title, List<Cell> head, List<Row> rows, String note, int shown) {
  private static final int USUALLY_SHOWN = 10;

  /** The same with at most so many rows, until the reader asks for the rest. */
  PageTable showing(int most) {
    return new PageTable(name, title, head, rows, note, Math.min(most, shown));
  }

  /** A cell, with the style of its column or of its own, and more text that opens on a click. */
  record Cell(String text, String style, List<String> more) {
    Cell(String text, String style) {
      this(text, style, List.of());
    }

    int moreCount() {
      return more.size();
    }

    String moreText() {
      return String.join("; ", more);
    }
  }

  /**
   * One line.
   *
   * @param cell where a click takes the viewer
   */
  record Row(List<Cell> cells, @Nullable Integer cell) {}

  /** Adds one column at a time. */
  static final class Builder<T> {
    private final List<T> items;
    private final List<Cell> head = new ArrayList<>();
    private final List<Function<T, Cell>> columns = new ArrayList<>();
    private Function<T, @Nullable Integer> target = item -> null;

    Builder(List<T> items) {
      this.items = items;
    }

    Builder<T> text(String title, Function<T, String> text) {
      return styled(new Cell(title, "text"), item -> new Cell(text.apply(item), "text"));
    }

    Builder<T> number(String title, Function<T, String> text) {
      return styled(new Cell(title, "number"), item -> new Cell(text.apply(item), "number"));
    }

    Builder<T> styled(Cell title, Function<T, Cell> cell) {
      head.add(title);
      columns.add(cell);
      return this;
    }

    void leadTo(Function<T, @Nullable Integer> cell) {
      target = cell;
    }

    PageTable build(String name, String title, String note) {
      List<Row> rows =
          items.stream()
              .map(
                  item ->
                      new Row(
                          columns.stream().map(column -> column.apply(item)).toList(),
                          target.apply(item)))
              .toList();
      return new PageTable(
          name,
          title,
          head,
          rows,
          note,
          rows.size() <= USUALLY_SHOWN + 2 ? rows.size() : USUALLY_SHOWN);
    }
  }
}

package napa.io.network;

import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.cohort.Labels;
import napa.io.table.dialect.BareRows;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.CsvWriter;
import napa.io.table.dialect.Numbers;
import napa.math.Numerals;
import napa.math.Vectors;
import org.apache.hadoop.fs.Path;

/** A network as text: a square matrix with or without labels, a triangle, or a list of edges. */
public final class ConnectomeText {
  private final BareRows text;
  private final List<List<String>> rows;
  private final Numbers numbers;

  public ConnectomeText(Storage storage, Path path) {
    text = withoutSizes(BareRows.read(storage, path, NodeTable.MOST_NODES));
    rows = withoutTrailingSeparators(text.rows());
    numbers = new Numbers(text.semicolons());
  }

  /** Two nodes and perhaps a value in each row, which cannot be a matrix of two or three nodes. */
  public boolean isList() {
    int width = rows.get(0).size();
    List<List<String>> body = rows.subList(Math.min(1, rows.size() - 1), rows.size());
    return (width == 2 || width == 3)
        && rows.stream().allMatch(row -> row.size() == width)
        && body.stream().allMatch(row -> isNode(row.get(0)) && isNode(row.get(1)))
        && (body.stream().anyMatch(row -> !isValue(row.get(1)))
            || rows.size() - (isValue(rows.get(0).get(width - 1)) ? 0 : 1) != width);
  }

  /** Takes how many nodes the network has, or 0 if that is not known yet. */
  public Connectome matrix(int nodes) {
    List<String> top = rows.get(0);
    int count = rows.size();
    boolean ragged = count > 2 && rows.get(count - 1).size() != rows.get(1).size();
    int width = rows.get(count - 1).size();
    List<String> side = rows.stream().skip(1).map(row -> row.get(0)).toList();
    // Labels that are numbers show only in that both sides have them, or that a row is too many.
    boolean header =
        !ragged
            && (top.stream().skip(1).anyMatch(cell -> !isValue(cell))
                || count == width + 1
                || top.equals(side)
                || (top.subList(1, top.size()).equals(side)
                    && !Numbers.isNumeral(top.get(0))
                    && areNodes(side)));
    int n = header ? count - 1 : count;
    boolean rowLabels =
        !ragged && width == n + 1 && (header || side.stream().anyMatch(cell -> !isValue(cell)));
    NodeTable.requireCount(text.file(), n);
    int shift = ragged && lacksDiagonal(nodes) ? 1 : 0;
    int size = n + shift;
    double[] cells = Vectors.filled(size * size, Double.NaN);
    for (int a = 0; a < n; a++) {
      int row = header ? a + 1 : a;
      List<String> own = rows.get(row).subList(rowLabels ? 1 : 0, rows.get(row).size());
      if (own.size() != (!ragged ? n : top.size() == 1 ? a + 1 : n - a)) {
        throw new InputException(
            "%s has %d numbers, but the matrix has %d rows, so it is not square. Give nodes × nodes values, or a list of edges."
                .formatted(text.place(row), own.size(), n));
      }
      int first = ragged && top.size() > 1 ? a * size + a + shift : (a + shift) * size;
      for (int b = 0; b < own.size(); b++) {
        cells[first + b] = value(row, own.get(b));
      }
    }
    numbers.finish();
    List<String> ofRows =
        rowLabels
            ? rows.subList(count - n, count).stream().map(row -> row.get(0)).toList()
            : List.of();
    List<String> ofColumns = header ? top.subList(Math.max(0, top.size() - n), top.size()) : ofRows;
    boolean onlyCounted = ofRows.equals(counted(n, 0)) || ofRows.equals(counted(n, 1));
    if (header
        && (ofColumns.size() != n || (rowLabels && !onlyCounted && !ofRows.equals(ofColumns)))) {
      throw new InputException(
          "%s: the names of the columns are not those of the rows. Give both the same nodes, in the same order."
              .formatted(text.place(0)));
    }
    return new Connectome(text.file(), ofColumns, cells, Optional.empty());
  }

  /** Without a third column, every listed edge is 1. */
  public Connectome list() {
    List<String> top = rows.get(0);
    boolean header =
        top.size() > 2
            ? !isValue(top.get(2))
            : String.join(" ", top).matches("(?i)(source target|from to|node\\S* node\\S*|i j)");
    int first = header ? 1 : 0;
    IntStream.range(0, rows.size())
        .filter(row -> rows.get(row).size() != top.size() || top.size() < 2 || top.size() > 3)
        .findFirst()
        .ifPresent(
            row -> {
              throw new InputException(
                  "%s is no edge, though the other scans are lists of edges. Give two nodes and a value in each row."
                      .formatted(text.place(row)));
            });
    List<String> names =
        NodeTable.sorted(
            rows.stream()
                .skip(first)
                .flatMap(row -> row.stream().limit(2))
                .map(ConnectomeText::plain));
    int n = names.size();
    NodeTable.requireCount(text.file(), Math.max(2, n));
    Map<String, Integer> places = new HashMap<>();
    names.forEach(name -> places.put(Labels.key(name), places.size()));
    double[] cells = new double[n * n];
    BitSet listed = new BitSet();
    for (int row = first; row < rows.size(); row++) {
      List<String> own = rows.get(row);
      int cell = place(places, own.get(0)) * n + place(places, own.get(1));
      if (listed.get(cell)) {
        throw new InputException(
            "%s lists %s – %s a second time. Give each edge once."
                .formatted(text.place(row), own.get(0), own.get(1)));
      }
      listed.set(cell);
      cells[cell] = own.size() > 2 ? value(row, own.get(2)) : 1;
    }
    numbers.finish();
    return new Connectome(text.file(), names, cells, Optional.of(listed));
  }

  /** DSI Studio's connectogram has the nodes' sizes in a row and a column before their names. */
  private static BareRows withoutSizes(BareRows all) {
    int count = all.rows().size();
    if (count < 4
        || !all.rows().stream()
            .limit(2)
            .allMatch(row -> Collections.indexOfSubList(row, List.of("data", "data")) == 0)) {
      return all;
    }
    return new BareRows(
        all.file(),
        all.rows().stream().skip(1).map(row -> row.subList(1, row.size())).toList(),
        all.lines().subList(1, count),
        all.semicolons());
  }

  /**
   * A triangle of n rows has n nodes with its diagonal, and n + 1 without. A diagonal shows in that
   * its cells are all alike.
   */
  private boolean lacksDiagonal(int nodes) {
    boolean lower = rows.get(0).size() == 1;
    if (nodes == 0
        && rows.stream()
                .map(row -> Labels.key(row.get(lower ? row.size() - 1 : 0)))
                .distinct()
                .count()
            > 1) {
      throw new InputException(
          "%s is a triangle of %d nodes with its diagonal, or of %d without. List the nodes in --nodes, or give square matrices."
              .formatted(text.file(), rows.size(), rows.size() + 1));
    }
    return nodes == rows.size() + 1;
  }

  /** A lower triangle ends in empty cells too, but its first row has several. */
  private static List<List<String>> withoutTrailingSeparators(List<List<String>> rows) {
    List<String> top = rows.get(0);
    return top.size() > 3
            && !top.get(top.size() - 2).isEmpty()
            && rows.stream().allMatch(row -> row.get(row.size() - 1).isEmpty())
        ? rows.stream().map(row -> row.subList(0, row.size() - 1)).toList()
        : rows;
  }

  /** NumPy writes node 3 as 3.0e+00. */
  private static String plain(String name) {
    return Numerals.parse(name).stream().mapToObj(CsvWriter::format).findFirst().orElse(name);
  }

  private static int place(Map<String, Integer> places, String name) {
    return Objects.requireNonNull(places.get(Labels.key(plain(name))));
  }

  private double value(int row, String cell) {
    double value = numbers.read(cell, () -> text.place(row));
    return Double.isFinite(value) ? value : Double.NaN;
  }

  static List<String> counted(int count, int first) {
    return IntStream.range(first, first + count).mapToObj(Integer::toString).toList();
  }

  private static boolean areNodes(List<String> cells) {
    return Set.copyOf(cells).size() == cells.size()
        && cells.stream().allMatch(ConnectomeText::isNode);
  }

  private static boolean isValue(String cell) {
    return Cells.isMissing(cell)
        || Numbers.isNumeral(cell)
        || cell.matches("(?i)[+-]?(inf|infinity|nan)");
  }

  private static boolean isNode(String cell) {
    return !isValue(cell)
        || Numerals.parse(cell).stream()
            .anyMatch(number -> number >= 0 && number == Math.rint(number));
  }
}

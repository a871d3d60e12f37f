package napa.io.table;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.TableHeader;
import napa.io.table.layout.Location;
import napa.io.table.layout.Occasions;
import napa.io.table.layout.RowLayout;
import napa.io.table.layout.ScanColumns;
import napa.io.table.layout.Table;
import napa.io.table.layout.ValueTable;
import napa.io.table.layout.WideLayout;

/** Tells the user that rows were averaged, and whether they look like different locations. */
final class RepeatedScans {
  private static final int ROWS_FOR_HINT = 10_000;

  private RepeatedScans() {}

  static String warning(ValueTable values, Measurements measurements) {
    Table table = values.table();
    RowLayout layout = values.layout();
    ScanColumns who = values.who();
    Repeats repeats = measurements.repeats();
    String counts =
        "%s: %d of %d subjects have several rows for one location (up to %d), which were averaged as repeated scans."
            .formatted(
                table.header().table(),
                repeats.scans(),
                measurements.roster().scans().size(),
                repeats.mostRows());
    List<String> suspects =
        who == null ? List.of() : suspects(table, layout, who, measurements.mostRepeated());
    List<String> occasions =
        who == null ? List.of() : occasions(table, layout, who, measurements.mostRepeated());
    return suspects.isEmpty()
        ? counts
            + (occasions.isEmpty()
                ? ""
                : " Those rows differ in %s. If they are no repeats of one measurement, choose some with --where, or keep them apart with --model and (1 | subject)."
                    .formatted(Cells.cite(occasions)))
        : "%s Those rows differ in %s. If that marks different locations, add it to %s."
            .formatted(
                counts,
                Cells.cite(suspects),
                layout instanceof WideLayout ? "--series" : "--series or --coordinates");
  }

  /** The spare columns that tell a scan's rows apart in the way that a place would. */
  private static List<String> suspects(
      Table table, RowLayout layout, ScanColumns who, Location location) {
    return differing(table, layout, who, location, false);
  }

  /** Those that tell them apart, and are named as visits or runs are. */
  private static List<String> occasions(
      Table table, RowLayout layout, ScanColumns who, Location location) {
    return differing(table, layout, who, location, true);
  }

  private static List<String> differing(
      Table table, RowLayout layout, ScanColumns who, Location location, boolean occasions) {
    TableHeader header = table.header();
    int[] spare =
        IntStream.of(layout.spareColumns(header))
            .filter(table::holdsCells)
            .filter(column -> Occasions.isCustomary(header.name(column)) == occasions)
            .toArray();
    if (spare.length == 0) {
      return List.of();
    }
    int[] columns = IntStream.concat(IntStream.of(spare), who.columns()).toArray();
    List<Excerpt> rows = Excerpt.at(table, layout.where(), location, columns, ROWS_FOR_HINT);
    return IntStream.range(0, spare.length)
        .filter(
            cell -> {
              var byScan = byScan(rows, cell, spare.length);
              return occasions
                  ? byScan.values().stream().anyMatch(cells -> cells.size() > 1)
                  : looksLikePlaces(byScan);
            })
        .mapToObj(cell -> header.name(spare[cell]))
        .toList();
  }

  private static Map<List<String>, Set<String>> byScan(
      List<Excerpt> rows, int cell, int firstOwnerCell) {
    return rows.stream()
        .collect(
            groupingBy(
                row -> row.cells().subList(firstOwnerCell, row.cells().size()),
                mapping(row -> row.cells().get(cell), toSet())));
  }

  /** Unlike measurements and scan ids, places vary within most scans and recur in others. */
  private static boolean looksLikePlaces(Map<List<String>, Set<String>> byScan) {
    Map<String, Long> scansWith =
        byScan.values().stream().flatMap(Set::stream).collect(groupingBy(text -> text, counting()));
    long alike =
        byScan.values().stream()
            .filter(cells -> cells.size() > 1)
            .filter(cells -> cells.stream().allMatch(text -> scansWith.getOrDefault(text, 0L) > 1))
            .count();
    return 2 * alike > byScan.size();
  }
}

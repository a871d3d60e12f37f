package napa.io.table;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.io.cohort.ScanIdentity;
import napa.io.table.dialect.Cells;
import napa.io.table.layout.RowLayout;
import napa.io.table.layout.ScanColumns;
import napa.io.table.layout.Table;
import napa.io.table.layout.ValueTable;
import napa.io.table.layout.WideLayout;
import napa.options.Options;
import org.apache.commons.collections4.ListUtils;

/**
 * How often a scan had several rows at one location.
 *
 * @param scans the number of scans that did
 * @param mostRows the most rows that any scan had at one location
 * @param location the first location with that many
 * @param scaled the number of scans whose rows are on different scales at every such location
 */
@DefaultSerializer(JavaSerializer.class)
record Repeats(int scans, int mostRows, int location, int scaled) implements Serializable {
  private static final int ROWS_FOR_HINT = 10_000;

  static final Repeats NONE = new Repeats(0, 0, 0, 0);

  boolean any() {
    return scans > 0;
  }

  Repeats merge(Repeats other) {
    boolean mine =
        mostRows != other.mostRows ? mostRows > other.mostRows : location < other.location;
    Repeats example = mine ? this : other;
    return new Repeats(
        scans + other.scans, example.mostRows, example.location, scaled + other.scaled);
  }

  /** Counts one scan once, after its locations have been merged as if each were a scan. */
  Repeats ofOneScan() {
    return new Repeats(Math.min(scans, 1), mostRows, location, any() && scaled == scans ? 1 : 0);
  }

  /**
   * Says that rows were averaged, and in which spare columns those of one location differ. It
   * refuses where they may be different locations, such as hemispheres, or visits that were to stay
   * apart.
   */
  String explained(ValueTable values, Measurements measurements, Options input) {
    Table table = values.table();
    RowLayout layout = values.layout();
    ScanColumns who = values.who();
    int[] spare =
        IntStream.of(layout.spareColumns(table.header())).filter(table::holdsCells).toArray();
    List<Excerpt> rows =
        who == null || spare.length == 0
            ? List.of()
            : Excerpt.at(
                table,
                layout.where(),
                measurements.mostRepeated(),
                IntStream.concat(IntStream.of(spare), who.columns()).toArray(),
                ROWS_FOR_HINT);
    List<String> occasions = new ArrayList<>();
    List<String> places = new ArrayList<>();
    for (int k = 0; k < spare.length; k++) {
      String name = table.header().name(spare[k]);
      Map<List<String>, Set<String>> byScan = new HashMap<>();
      for (Excerpt row : rows) {
        List<String> owner = row.cells().subList(spare.length, row.cells().size());
        byScan.computeIfAbsent(owner, first -> new HashSet<>()).add(row.cells().get(k));
      }
      if (!ScanIdentity.namesOccasion(name) && !ScanIdentity.namesTrait(name)) {
        if (ScanIdentity.looksLikePlaces(byScan.values())) {
          places.add(name);
        }
      } else if (byScan.values().stream().anyMatch(ScanIdentity::differ)) {
        occasions.add(name);
      }
    }
    String fact =
        "%s: %d of %d subjects have several rows for one location (up to %d)"
            .formatted(
                table.header().table(), scans, measurements.scanList().scans().size(), mostRows);
    int[] known =
        IntStream.range(0, rows.isEmpty() ? 0 : rows.get(0).cells().size())
            .filter(k -> k >= spare.length || occasions.contains(table.header().name(spare[k])))
            .toArray();
    boolean apart =
        rows.stream()
                .map(row -> IntStream.of(known).mapToObj(row.cells()::get).toList())
                .distinct()
                .count()
            == rows.size();
    if (!apart
        && (ScanIdentity.keepsScansApart(input)
            ? !places.isEmpty()
            : places.stream().anyMatch(ScanIdentity::namesPlace))
        && !ScanIdentity.averagesVisits(input)
        && occasions.stream().noneMatch(ScanIdentity::namesTrait)) {
      throw new InputException(
          "%s, which differ in %s. If that marks different locations, add it to %s. If it marks repeated scans, name it in --scan-columns."
              .formatted(
                  fact,
                  Cells.cite(places),
                  layout instanceof WideLayout ? "--series" : "--series or --coordinates"));
    }
    return fact
        + ", which were averaged as repeated scans."
        + ScanIdentity.adviceOnAveraging(
            Cells.cite(apart ? occasions : ListUtils.union(occasions, places)));
  }
}

package napa.io.table;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.io.cohort.Labels;
import napa.io.cohort.Scan;
import napa.io.cohort.ScanIdentity;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.Cursor;
import napa.io.table.layout.ScanColumns;
import napa.io.table.layout.Table;
import napa.io.table.layout.ValueTable;
import napa.io.table.listing.ScanCells;
import napa.io.table.listing.ScanList;
import org.jspecify.annotations.Nullable;

/**
 * The covariates of a table's scans, from its spare columns and from the subjects file. A column is
 * read when it is first asked for, so that a fault in an unused one stops nothing.
 */
final class Attributes {
  private final Table table;
  private final @Nullable ScanColumns who;
  private final List<String> spare;
  private final ScanList scanList;
  private final Optional<SubjectJoin> subjects;
  private final List<String> listed;
  private final Map<String, List<String>> known = new HashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  @DefaultSerializer(JavaSerializer.class)
  record Part(Map<Integer, ScanCells> byScan, List<String> warnings) implements Serializable {}

  Attributes(ValueTable values, ScanList scanList, Optional<SubjectJoin> subjects) {
    this.table = values.table();
    this.who = values.who();
    this.spare =
        who == null
            ? List.of()
            : IntStream.concat(
                    IntStream.of(values.layout().spareColumns(table.header())),
                    IntStream.of(who.occasion()))
                .sorted()
                .mapToObj(table.header()::name)
                .filter(name -> !name.isEmpty())
                .toList();
    this.scanList = scanList;
    this.subjects = subjects;
    this.listed = subjects.map(SubjectJoin::attributeNames).orElse(List.of());
  }

  List<String> names() {
    Map<String, String> byKey = new LinkedHashMap<>();
    listed.forEach(name -> byKey.putIfAbsent(Cells.nameKey(name), name));
    spare.forEach(name -> byKey.putIfAbsent(Cells.nameKey(name), name));
    return List.copyOf(byKey.values());
  }

  List<String> get(String column) {
    return known.computeIfAbsent(column, this::read);
  }

  /** Those of each scan's rows, which need not agree. */
  List<List<String>> cells(String column) {
    List<ScanCells> byScan =
        includes(spare, column)
            ? fromTable(column)
            : subjects.orElseThrow().covariates(scanList.scans(), column);
    return byScan.stream().map(ScanCells::examples).toList();
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  private List<String> read(String column) {
    String own = table.header().table();
    Optional<List<String>> measured =
        includes(spare, column)
            ? Optional.of(cells(own, column, fromTable(column)))
            : Optional.empty();
    if (!includes(listed, column)) {
      return measured.orElseThrow(() -> unknown(column));
    }
    SubjectJoin join = subjects.orElseThrow();
    String file = join.file().header().table();
    List<String> given = cells(file, column, join.covariates(scanList.scans(), column));
    return measured.map(cells -> reconcile(column, own, cells, file, given)).orElse(given);
  }

  private List<ScanCells> fromTable(String name) {
    int column = table.header().require(name);
    ScanColumns owner = Objects.requireNonNull(who);
    int[] columns = IntStream.concat(owner.columns(), IntStream.of(column)).distinct().toArray();
    Map<ScanIdentity, Integer> numbers = scanList.numbers();
    var parts =
        table.collect(
            columns,
            rows -> List.of(gather(rows, owner, numbers, column)).iterator(),
            Integer.MAX_VALUE);
    List<ScanCells> byScan =
        new ArrayList<>(Collections.nCopies(scanList.scans().size(), ScanCells.MISSING));
    for (Part part : parts) {
      part.byScan().forEach((scan, cells) -> byScan.set(scan, byScan.get(scan).merge(cells)));
      warnings.addAll(part.warnings());
    }
    return byScan;
  }

  private static Part gather(
      Cursor rows, ScanColumns who, Map<ScanIdentity, Integer> numbers, int column) {
    Map<Integer, ScanCells> byScan = new HashMap<>();
    while (rows.next()) {
      Integer scan = numbers.get(who.readKey(rows));
      if (scan != null) {
        byScan.merge(scan, ScanCells.of(rows.label(column)), ScanCells::merge);
      }
    }
    return new Part(byScan, rows.finish());
  }

  private List<String> cells(String source, String column, List<ScanCells> byScan) {
    List<String> averaged = new ArrayList<>();
    for (int scan = 0; scan < byScan.size(); scan++) {
      ScanCells covariate = byScan.get(scan);
      String subject = scanList.scans().get(scan).subject();
      if (covariate.varies() && !covariate.isNumeric()) {
        throw new InputException(
            "%s, column %s: the rows of subject %s differ (%s), and only numbers can be averaged. Make them agree."
                .formatted(
                    source,
                    Cells.cite(column),
                    Cells.cite(subject),
                    Cells.cite(covariate.examples())));
      }
      if (covariate.varies()) {
        averaged.add(subject);
      }
    }
    if (!averaged.isEmpty()) {
      warnings.add(
          "%s, column %s was averaged over the rows of each subject, which differ for %s."
              .formatted(source, Cells.cite(column), Cells.cite(averaged)));
    }
    return byScan.stream().map(ScanCells::cell).toList();
  }

  private List<String> reconcile(
      String column, String own, List<String> measured, String file, List<String> given) {
    List<String> cells = new ArrayList<>();
    for (Scan scan : scanList.scans()) {
      String one = measured.get(cells.size());
      String other = given.get(cells.size());
      if (!one.isEmpty() && !other.isEmpty() && !Labels.key(one).equals(Labels.key(other))) {
        throw new InputException(
            "Column %s of subject %s is %s in %s, but %s in %s. Correct one of the files."
                .formatted(
                    Cells.cite(column),
                    Cells.cite(scan.subject()),
                    Cells.cite(one),
                    own,
                    Cells.cite(other),
                    file));
      }
      cells.add(other.isEmpty() ? one : other);
    }
    return List.copyOf(cells);
  }

  private InputException unknown(String column) {
    String files =
        table.header().table() + subjects.map(s -> " or " + s.file().header().table()).orElse("");
    String choice =
        names().isEmpty() ? "There is none." : "Choose from " + Cells.cite(names()) + ".";
    return new InputException(
        Cells.cite(column) + " is not a column of covariates in " + files + ". " + choice);
  }

  private static boolean includes(List<String> names, String name) {
    return names.stream().map(Cells::nameKey).anyMatch(Cells.nameKey(name)::equals);
  }
}

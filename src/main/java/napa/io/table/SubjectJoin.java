package napa.io.table;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.io.cohort.Labels;
import napa.io.cohort.Scan;
import napa.io.cohort.ScanIdentity;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.TableHeader;
import napa.io.table.listing.Ids;
import napa.io.table.listing.ScanCells;
import napa.io.table.listing.ScanList;
import napa.io.table.listing.SubjectTable;

/**
 * Joins a table of values with the file of {@code --subjects}, which decides who is in the cohort.
 *
 * <p>Either may give a subject's group, and where both do they must agree. The one exception is a
 * table that gives everybody a single label, such as "all", which the file never uses: that label
 * divides nobody, so it yields. Had the file used it, the two would contradict each other.
 */
final class SubjectJoin {
  private final SubjectTable file;
  private final int subjectColumn;
  private final List<Scan> rows;

  /** The file's cells for those parts of an occasion that choose among a subject's rows. */
  private final Map<Integer, List<String>> occasions = new HashMap<>();

  private final Map<String, List<Integer>> rowsBySubject;

  SubjectJoin(SubjectTable file, int subjectColumn, List<String> occasionNames) {
    this.file = file;
    this.subjectColumn = subjectColumn;
    this.rows = file.scans(subjectColumn);
    this.rowsBySubject =
        IntStream.range(0, rows.size()).boxed().collect(groupingBy(row -> rows.get(row).subject()));
    for (int k = 0; k < occasionNames.size(); k++) {
      String name = occasionNames.get(k);
      if (name.isEmpty()) {
        occasions.put(k, IntStream.range(0, rows.size()).mapToObj(Integer::toString).toList());
      } else if (file.has(name)) {
        List<String> cells = file.column(name).stream().map(Labels::key).toList();
        if (ScanIdentity.choosesScans(name)
            || rowsBySubject.values().stream()
                .anyMatch(own -> own.stream().map(cells::get).distinct().count() > 1)) {
          occasions.put(k, cells);
        }
      }
    }
  }

  List<String> ids() {
    return rows.stream().map(Scan::subject).distinct().toList();
  }

  SubjectTable file() {
    return file;
  }

  /** The file's columns other than ids and groups. */
  List<String> attributeNames() {
    TableHeader header = file.header();
    int group = file.groupColumn().orElse(-1);
    return IntStream.range(0, header.names().size())
        .filter(column -> column != subjectColumn && column != group)
        .mapToObj(header::name)
        .filter(name -> !name.isEmpty())
        .toList();
  }

  ScanList enrol(String table, List<Scan> measured) {
    Map<String, String> respelled =
        Ids.respelled(
            measured.stream().map(Scan::subject).collect(toSet()), rowsBySubject::containsKey);
    Set<String> ids =
        measured.stream()
            .map(scan -> respelled.getOrDefault(scan.subject(), scan.subject()))
            .collect(toSet());
    List<String> warnings =
        new ArrayList<>(Ids.compare(table, ids, file.header().table(), rowsBySubject.keySet()));
    warnings.addAll(Ids.respellingNote(respelled, table, file.header().table()));
    Set<String> labels = labels(measured);
    Set<String> listedLabels = labels(rows);
    boolean yields =
        labels.size() == 1 && !listedLabels.isEmpty() && !listedLabels.containsAll(labels);
    if (yields) {
      warnings.add(
          "%s has only the group %s, so the groups are those of %s."
              .formatted(table, Cells.cite(labels), file.header().table()));
    }
    Map<ScanIdentity, Scan> enrolled = new LinkedHashMap<>();
    List<String> unlisted = new ArrayList<>();
    for (Scan scan : measured) {
      String id = respelled.getOrDefault(scan.subject(), scan.subject());
      Scan own = new Scan(id, yields ? "" : scan.group(), scan.origin(), scan.occasion());
      if (!rowsOf(own).isEmpty()) {
        enrolled.put(ScanIdentity.of(scan), withGroup(own, table).on(scan.occasion()));
      } else if (rowsBySubject.containsKey(id)) {
        unlisted.add(
            id
                + " ("
                + String.join(", ", occasions.keySet().stream().map(scan.occasion()::get).toList())
                + ")");
      }
    }
    if (!unlisted.isEmpty()) {
      String fault =
          "%s has no row for %d of the scans in %s: %s."
              .formatted(file.header().table(), unlisted.size(), table, Cells.list(unlisted));
      if (enrolled.isEmpty()) {
        throw new InputException(fault + " Spell the columns that both files have alike.");
      }
      warnings.add(fault + " They are left out.");
    }
    ScanList scanList = ScanList.of(Survey.distinct(enrolled.values().stream()));
    Map<ScanIdentity, Integer> numbers = new HashMap<>();
    enrolled.forEach(
        (key, scan) -> numbers.put(key, scanList.numbers().get(ScanIdentity.of(scan))));
    return new ScanList(scanList.scans(), numbers, warnings);
  }

  /** A column's cells for each scan, from the subject's rows that are not of another group. */
  List<ScanCells> covariates(List<Scan> scans, String column) {
    List<String> cells = file.column(column);
    return scans.stream()
        .map(
            scan ->
                rowsOf(scan).stream()
                    .filter(row -> rows.get(row).group().isEmpty() || agree(rows.get(row), scan))
                    .map(row -> ScanCells.of(cells.get(row)))
                    .reduce(ScanCells.MISSING, ScanCells::merge))
        .toList();
  }

  private Scan withGroup(Scan scan, String table) {
    List<Scan> listed =
        Survey.distinct(rowsOf(scan).stream().map(rows::get).filter(row -> !row.group().isEmpty()));
    if (listed.isEmpty() && scan.group().isEmpty()) {
      return rows.get(rowsOf(scan).get(0));
    }
    if (listed.isEmpty() || listed.stream().anyMatch(row -> agree(row, scan))) {
      return scan;
    }
    Scan first = listed.get(0);
    if (!scan.group().isEmpty()) {
      throw new InputException(
          "Subject %s is in group %s (%s), but also in %s (%s). Correct one of the files."
              .formatted(
                  Cells.cite(scan.subject()),
                  Cells.cite(scan.group()),
                  scan.origin(),
                  Cells.cite(first.group()),
                  first.origin()));
    }
    if (listed.size() > 1) {
      throw new InputException(
          "Subject %s is in two groups (%s; %s), and %s does not say which its rows belong to. Give them a group."
              .formatted(
                  Cells.cite(scan.subject()), first.origin(), listed.get(1).origin(), table));
    }
    return first;
  }

  /** Where a scan's cell of a column is written, if that is here. */
  Optional<String> origin(Scan scan, String column) {
    return rowsOf(scan).stream()
        .filter(row -> file.has(column))
        .map(row -> rows.get(row).origin())
        .findFirst();
  }

  private List<Integer> rowsOf(Scan scan) {
    return rowsBySubject.getOrDefault(scan.subject(), List.of()).stream()
        .filter(
            row ->
                occasions.entrySet().stream()
                    .allMatch(
                        part -> fits(part.getValue().get(row), scan.occasion().get(part.getKey()))))
        .toList();
  }

  private static boolean fits(String listed, String measured) {
    return listed.isEmpty() || measured.isEmpty() || listed.equals(Labels.key(measured));
  }

  private static boolean agree(Scan one, Scan other) {
    return one.subject().equals(other.subject())
        && Labels.key(one.group()).equals(Labels.key(other.group()));
  }

  private static Set<String> labels(List<Scan> scans) {
    return scans.stream()
        .map(scan -> Labels.key(scan.group()))
        .filter(label -> !label.isEmpty())
        .collect(toSet());
  }
}

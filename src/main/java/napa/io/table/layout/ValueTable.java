package napa.io.table.layout;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.Faults;
import napa.error.InputException;
import napa.io.Session;
import napa.io.Storage;
import napa.io.cohort.Scan;
import napa.io.cohort.ScanIdentity;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.Role;
import napa.io.table.dialect.TableHeader;
import napa.io.table.dialect.TextFile;
import napa.io.table.listing.FilePattern;
import napa.io.table.listing.Ids;
import napa.io.table.listing.SubjectTable;
import napa.options.Option;
import napa.options.Options;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The file or files of {@code --table}, and how their rows hold values.
 *
 * @param who none where the columns are the subjects
 * @param absent by subject, a file of its own that does not exist
 */
public record ValueTable(
    Table table,
    RowLayout layout,
    @Nullable ScanColumns who,
    Map<Scan, String> absent,
    List<String> warnings) {
  /** Opens text, a workbook or Parquet, or a table for each subject. */
  public static ValueTable open(
      Session session, String location, Optional<SubjectTable> subjects, Options input) {
    if (subjects.isPresent()) {
      var pattern =
          new FilePattern(session.storage(), location, subjects.get(), path -> List.of(path));
      if (pattern.namesRow()) {

        return ofEachSubject(session, pattern, subjects.get(), input);
      }
    }
    List<String> expected =
        Stream.concat(
                Role.expectedNames(input, Role.values()), LocationColumns.expectedNames(input))
            .toList();
    try {
      return of(Table.open(session, location, expected, input), subjects, input);
    } catch (InputException refusal) {
      return subjects
          .flatMap(file -> new Faults().attempt(() -> byColumn(session, location, file, input)))
          .flatMap(found -> found)
          .map(table -> byColumn(table, subjects.orElseThrow(), input))
          .or(
              () ->
                  subjects.isEmpty() && input.has(Option.DESIGN)
                      ? bare(session, location, input)
                      : Optional.empty())
          .orElseThrow(() -> refusal);
    }
  }

  /** Whether the subjects file says whose each value is, so that no group can come from here. */
  public boolean isBySubject() {
    return who == null || table.header().name(who.subject()).isEmpty();
  }

  /** A long or a wide table. */
  public static ValueTable of(Table table, Optional<SubjectTable> subjects, Options input) {
    TableHeader header = table.header();
    TableHeader other = subjects.map(SubjectTable::header).orElse(header);
    int subject = Role.idsBeside(header, other, input);
    int group = Role.GROUP.find(header, input).orElse(-1);
    var who = new ScanColumns(subject, group);
    List<String> warnings = new ArrayList<>();
    RowLayout found =
        NamedLayout.isAskedFor(input)
            ? NamedLayout.find(table, who, input, warnings)
            : WideLayout.fits(header, input)
                ? WideLayout.find(table, who, input, warnings)
                : LongLayout.find(table, who, input);
    input.list(Option.SCAN_COLUMNS).forEach(header::require);
    Predicate<String> telling =
        ScanIdentity.tellsRowsApart(
            input,
            subjects.map(SubjectTable::columnNames).orElse(List.of()),
            found instanceof WideLayout && found.where().columns().findAny().isEmpty());
    int[] occasion =
        IntStream.of(found.spareColumns(header))
            .filter(column -> table.holdsCells(column) && telling.test(header.name(column)))
            .toArray();
    var scans = new ScanColumns(subject, group, occasion);
    RowLayout layout =
        found instanceof NamedLayout named
            ? new NamedLayout(scans, named.values())
            : found instanceof WideLayout wide
                ? new WideLayout(scans, wide.where(), wide.values(), wide.positions())
                : LongLayout.find(table, scans, input);
    return new ValueTable(table, ChosenRows.of(layout, header, input), scans, Map.of(), warnings);
  }

  /** The names of the columns of each scan's occasion. That of a subject's own file has none. */
  public List<String> occasionNames() {
    return who == null
        ? List.of()
        : IntStream.of(who.occasion()).mapToObj(table.header()::name).toList();
  }

  private static Optional<ValueTable> bare(Session session, String location, Options input) {
    return new Faults()
        .attempt(() -> TextFile.bare(session.storage(), session.storage().resolve(location)))
        .flatMap(found -> found)
        .map(file -> of(StreamedTable.of(session, file), Optional.empty(), input));
  }

  /** The table, if it has no column of ids and the ids are among its names. */
  private static Optional<Table> byColumn(
      Session session, String location, SubjectTable subjects, Options input) {
    Set<String> ids = spellings(subjects);
    Table table = Table.open(session, location, ids, input);
    TableHeader header = table.header();
    boolean fits =
        Role.SUBJECT.find(header, input).isEmpty()
            && Role.SUBJECT.findCustomary(header).isEmpty()
            && 2 * ids.stream().filter(header::has).count()
                >= Math.max(4, Math.min(header.named().size(), ids.size() / 2));
    return fits ? Optional.of(table) : Optional.empty();
  }

  private static ValueTable byColumn(Table table, SubjectTable subjects, Options input) {
    input.refuse(
        "a table with a column for each subject",
        Option.VALUE_COLUMN,
        Option.COLUMNS,
        Option.EDGES,
        Option.EDGE_SEPARATOR);
    RowLayout layout = ColumnsLayout.ofSubjects(table, spellings(subjects), input);
    return new ValueTable(
        layout.where().coordinates().length > 0 ? table : table.inOrder(),
        ChosenRows.of(layout, table.header(), input),
        null,
        Map.of(),
        List.of());
  }

  private static Set<String> spellings(SubjectTable subjects) {
    return subjects.scans().stream()
        .flatMap(scan -> Stream.of(scan.subject(), Ids.otherSpelling(scan.subject())))
        .collect(Collectors.toSet());
  }

  private static ValueTable ofEachSubject(
      Session session, FilePattern pattern, SubjectTable subjects, Options input) {
    List<SubjectFiles.Part> parts = new ArrayList<>();
    Map<Scan, String> absent = new LinkedHashMap<>();
    List<Scan> listed = subjects.scans();
    List<Scan> rows =
        IntStream.range(0, listed.size())
            .mapToObj(
                row ->
                    listed
                        .get(row)
                        .on(
                            List.of(
                                ScanIdentity.averagesVisits(input) ? "" : Integer.toString(row))))
            .toList();
    for (int row = 0; row < rows.size(); row++) {
      for (Path path : pattern.paths(row)) {
        if (session.storage().exists(path)) {
          parts.add(new SubjectFiles.Part(rows.get(row), path));
        } else {
          absent.put(rows.get(row), Storage.display(path));
        }
      }
    }
    pattern.requireNoneUnpadded(
        listed, IntStream.range(0, rows.size()).filter(row -> absent.containsKey(rows.get(row))));
    if (parts.isEmpty()) {
      throw new InputException(
          "None of the tables exists. --table is relative to the working folder. Looked for: "
              + Cells.list(absent.values())
              + ".");
    }
    parts.sort(Comparator.comparing(SubjectFiles.Part::path));
    SubjectFiles files = SubjectFiles.open(session.storage(), parts, input);
    Table table = StreamedTable.of(session, files);
    List<String> warnings = new ArrayList<>(pattern.warnings());
    RowLayout layout =
        NamedLayout.isAskedFor(input)
            ? NamedLayout.find(table, SubjectFiles.WHO, input, warnings)
            : files.rowsEach() < 0
                ? LongLayout.find(table, SubjectFiles.WHO, input)
                : ColumnsLayout.ofSeries(table.header(), input);
    return new ValueTable(
        table, ChosenRows.of(layout, table.header(), input), SubjectFiles.WHO, absent, warnings);
  }
}

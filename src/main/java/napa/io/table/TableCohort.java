package napa.io.table;

import static napa.options.Option.IMAGES;
import static napa.options.Option.MASK;
import static napa.options.Option.STATISTICS;
import static napa.options.Option.STORE;
import static napa.options.Option.SUBJECTS;
import static napa.options.Option.SURFACE;
import static napa.options.Option.TABLE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.Faults;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Tiling;
import napa.io.Session;
import napa.io.Storage;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Scan;
import napa.io.cohort.ScanIdentity;
import napa.io.cohort.TileRecord;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.Role;
import napa.io.table.dialect.TableHeader;
import napa.io.table.layout.DatasetTable;
import napa.io.table.layout.ScanColumns;
import napa.io.table.layout.Table;
import napa.io.table.layout.ValueTable;
import napa.io.table.listing.Ids;
import napa.io.table.listing.ScanList;
import napa.io.table.listing.SubjectTable;
import napa.options.Option;
import napa.options.Options;
import org.apache.commons.collections4.ListUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * A cohort whose values lie in tables. A scan is one subject in one group, on one occasion if
 * {@link ScanIdentity} keeps those apart, and several rows for one scan and location are averaged.
 * Opening reads and checks every row.
 */
public final class TableCohort implements CohortSource {
  private final Session session;
  private final Faults faults;
  private final Measurements measurements;
  private final TableDomain locations;
  private final Attributes attributes;
  private final ValueTable values;
  private final Optional<SubjectJoin> join;
  private final Optional<SubjectTable> subjects;
  private final Set<Integer> partlyFailed;
  private final Map<ScanIdentity, String> absent = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();

  private TableCohort(
      Session session,
      Options input,
      Faults faults,
      Function<Optional<SubjectTable>, ValueTable> open) {
    Storage storage = session.storage();
    this.session = session;
    this.faults = faults;
    this.subjects =
        input
            .get(SUBJECTS)
            .map(file -> SubjectTable.read(storage, storage.resolve(file), input, faults));
    this.values = open.apply(subjects);
    Table table = values.table();
    TableHeader header = table.header();
    ScanColumns who = values.who();
    if (input.needsGroups()
        && (who == null || who.group() < 0 || values.isBySubject())
        && subjects.filter(file -> file.groupColumn().isPresent()).isEmpty()) {
      throw Role.GROUP.absentFrom(subjects.map(SubjectTable::header).orElse(header), input);
    }
    this.join =
        subjects.map(
            file ->
                new SubjectJoin(
                    file, Role.idsBeside(file.header(), header, input), values.occasionNames()));
    values.absent().forEach((scan, file) -> absent.put(ScanIdentity.of(scan), file));
    this.measurements =
        Measurements.read(
            table,
            values.layout(),
            scans ->
                join.map(
                        file ->
                            file.enrol(
                                header.table(),
                                Survey.distinct(
                                    Stream.concat(
                                        scans.stream(), values.absent().keySet().stream()))))
                    .orElseGet(() -> ScanList.of(scans)));
    this.locations = TableDomain.of(storage, header, measurements.survey().locations(), input);
    long lacking = locations.ends().length > 0 ? measurements.lackingEdges(locations) : 0;
    if (lacking > 0) {
      warnings.add(
          "%s: %d scans have no row for some edges, which count as 0 there. Write NA for an edge that was not measured."
              .formatted(header.table(), lacking));
    }
    ScanList scanList = measurements.scanList();
    this.attributes = new Attributes(values, scanList, join);
    warnings.addAll(values.warnings());
    warnings.addAll(measurements.warnings());
    warnings.addAll(scanList.warnings());
    warnings.addAll(
        Ids.lookAlikes(header.table(), scanList.scans().stream().map(Scan::subject).toList()));
    warnings.addAll(partlyLabelled(header.table(), scanList.scans()));
    Repeats repeats = measurements.repeats();
    if (repeats.any()) {
      warnings.add(repeats.explained(values, measurements, input));
    }
    if (2 * repeats.scaled() > repeats.scans()) {
      throw ScanIdentity.mixedScales();
    }
    this.partlyFailed =
        repeats.any() ? measurements.partlyFailed(input, locations.ends().length > 0) : Set.of();
    if (!partlyFailed.isEmpty() && !input.isOn(Option.ZERO_IS_MISSING)) {
      warnings.add(
          "%s: at %d locations, zeros that lie far from the other values were left out of the means of repeated rows. If 0 was really measured, add --zero-is-value."
              .formatted(header.table(), partlyFailed.size()));
    }
  }

  /** Opens {@code --table}: text, plain or gzip, a workbook, or a Parquet file or folder. */
  public static CohortSource open(Session session, Options input) {
    input.refuse("--table", IMAGES, STATISTICS, STORE, MASK, SURFACE);
    String location =
        input.get(TABLE).orElseThrow(() -> new InputException("Name a table with --table."));
    Faults faults = new Faults();
    return faults.require(
        () ->
            new TableCohort(
                session,
                input,
                faults,
                subjects -> ValueTable.open(session, location, subjects, input)));
  }

  /** Opens a caller's Dataset, which must give the same rows each time that it is computed. */
  public static CohortSource open(Dataset<Row> rows, Options input) {
    input.refuse("a Dataset", Option.MATRICES, TABLE, IMAGES, STATISTICS, STORE, MASK, SURFACE);
    Table table = new DatasetTable("The Dataset", rows);
    Faults faults = new Faults();
    return faults.require(
        () ->
            new TableCohort(
                Session.of(rows.sparkSession()),
                input,
                faults,
                subjects -> ValueTable.of(table, subjects, input)));
  }

  @Override
  public Domain domain() {
    return locations.domain();
  }

  @Override
  public List<Scan> scans() {
    return measurements.scanList().scans();
  }

  @Override
  public List<String> commentedOut() {
    return ListUtils.union(
        measurements.survey().commentedOut(),
        subjects.map(SubjectTable::commentedOut).orElse(List.of()));
  }

  @Override
  public List<List<String>> cells(String column) {
    return attributes.cells(column);
  }

  @Override
  public Faults faults() {
    return faults;
  }

  @Override
  public Optional<String> absence(int scan) {
    return absent.isEmpty()
        ? Optional.empty()
        : Optional.ofNullable(absent.get(ScanIdentity.of(scans().get(scan))));
  }

  @Override
  public Optional<List<String>> listedOrder() {
    return join.map(SubjectJoin::ids);
  }

  @Override
  public Map<String, List<String>> labels() {
    Map<String, List<String>> labels = new HashMap<>();
    List<String> names = values.occasionNames();
    for (int k = 0; k < names.size(); k++) {
      int part = k;
      if (names.get(k).isEmpty()) {
        // Each file is a row of the subjects file.
        join.orElseThrow()
            .attributeNames()
            .forEach(
                name ->
                    new Faults()
                        .attempt(() -> attribute(name))
                        .ifPresent(cells -> labels.put(name, cells)));
      } else {
        labels.put(names.get(k), scans().stream().map(scan -> scan.occasion().get(part)).toList());
      }
    }
    return labels;
  }

  @Override
  public boolean hasLevels(String column) {
    return subjects.filter(file -> file.hasLevels(column)).isPresent();
  }

  @Override
  public boolean hasChosenBy(String column) {
    return values.layout().placesBy(values.table().header(), column);
  }

  @Override
  public String origin(int scan, String column) {
    Scan own = scans().get(scan);
    return join.flatMap(file -> file.origin(own, column)).orElse(own.origin());
  }

  @Override
  public int repeats(int scan) {
    return Math.max(1, measurements.repeatsByScan().getOrDefault(scan, Repeats.NONE).mostRows());
  }

  @Override
  public List<String> attributeNames() {
    return attributes.names();
  }

  @Override
  public List<String> attribute(String column) {
    return attributes.get(column);
  }

  @Override
  public JavaRDD<TileRecord> records(Broadcast<Tiling> tiling, int[] scans) {
    requireSound(scans);
    return measurements.records(session.context(), tiling, scans, locations, partlyFailed);
  }

  @Override
  public List<String> warnings() {
    List<String> ofSubjects = subjects.map(SubjectTable::warnings).orElse(List.of());
    return Stream.of(ofSubjects, warnings, attributes.warnings())
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  @Override
  public void close() {
    measurements.close();
  }

  /** Merged cells in a spreadsheet leave the group on a subject's first row alone. */
  private static List<String> partlyLabelled(String table, List<Scan> sorted) {
    List<String> ids =
        IntStream.range(1, sorted.size())
            .filter(at -> sorted.get(at - 1).group().isEmpty() && !sorted.get(at).group().isEmpty())
            .filter(at -> sorted.get(at - 1).subject().equals(sorted.get(at).subject()))
            .mapToObj(at -> sorted.get(at).subject())
            .toList();
    return ids.isEmpty()
        ? List.of()
        : List.of(
            "%s: some rows of %s have no group, and do not count with the subject's other rows."
                .formatted(table, Cells.cite(ids)));
  }
}

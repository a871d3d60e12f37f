package napa.io.table;

import static napa.io.cohort.InputOption.IMAGES;
import static napa.io.cohort.InputOption.MASK;
import static napa.io.cohort.InputOption.STATISTICS;
import static napa.io.cohort.InputOption.STORE;
import static napa.io.cohort.InputOption.SUBJECTS;
import static napa.io.cohort.InputOption.SURFACE;
import static napa.io.cohort.InputOption.TABLE;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Input;
import napa.io.cohort.Scan;
import napa.io.cohort.TileRecord;
import napa.space.Domain;
import napa.space.Tiling;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A cohort whose values lie in a long or a wide table. A scan is one subject in one group, and
 * several rows for one scan and location are averaged. Opening reads and checks every row.
 */
public final class TableCohort implements CohortSource {
  private final Measurements measurements;
  private final Attributes attributes;
  private final Optional<Enrolment> subjects;
  private final List<String> warnings = new ArrayList<>();

  private TableCohort(Table table, Storage storage, Input input) {
    Header header = table.header();
    this.subjects =
        input
            .get(SUBJECTS)
            .map(file -> SubjectTable.read(storage, storage.resolve(file), input))
            .map(file -> new Enrolment(file, subjectColumn(file.header(), header, input)));
    ScanColumns who = scanColumns(header, subjects.map(Enrolment::file), input);
    Layout layout =
        WideLayout.fits(header, input)
            ? WideLayout.find(table, who, input, warnings)
            : LongLayout.find(table, who, input);
    this.measurements =
        Measurements.read(
            table,
            layout,
            scans ->
                subjects
                    .map(file -> file.enrol(header.table(), scans))
                    .orElseGet(() -> Roster.of(scans)));
    Roster roster = measurements.roster();
    this.attributes = new Attributes(table, who, layout.spareColumns(header), roster, subjects);
    warnings.addAll(measurements.warnings());
    warnings.addAll(roster.warnings());
    warnings.addAll(
        Ids.lookAlikes(header.table(), roster.scans().stream().map(Scan::subject).toList()));
    warnings.addAll(partlyLabelled(header.table(), roster.scans()));
    if (measurements.repeats().any()) {
      warnings.add(RepeatedScans.warning(table, layout, who, measurements));
    }
  }

  /** Opens the file of {@code --table}: text, plain or gzip, or a Parquet file or folder. */
  public static CohortSource open(SparkSession spark, Input input) {
    input.refuse("--table", IMAGES, STATISTICS, STORE, MASK, SURFACE);
    String location =
        input.get(TABLE).orElseThrow(() -> new InputException("Name a table with --table."));
    List<String> expected =
        Stream.concat(
                Role.expectedNames(input, Role.values()), LocationColumns.expectedNames(input))
            .toList();
    return new TableCohort(Table.open(spark, location, expected), Storage.of(spark), input);
  }

  /** Opens a caller's Dataset, which must give the same rows each time that it is computed. */
  public static CohortSource open(Dataset<Row> rows, Input input) {
    input.refuse("a Dataset", TABLE, IMAGES, STATISTICS, STORE, MASK, SURFACE);
    return new TableCohort(
        new DatasetTable("The Dataset", rows), Storage.of(rows.sparkSession()), input);
  }

  @Override
  public Domain domain() {
    return measurements.domain();
  }

  @Override
  public List<Scan> scans() {
    return measurements.roster().scans();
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
    return measurements.records(tiling, scans);
  }

  @Override
  public List<String> warnings() {
    List<String> ofSubjects = subjects.map(file -> file.file().warnings()).orElse(List.of());
    return Stream.of(ofSubjects, warnings, attributes.warnings())
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  @Override
  public void close() {
    measurements.close();
  }

  private static ScanColumns scanColumns(Header header, Optional<SubjectTable> file, Input input) {
    int subject = subjectColumn(header, file.map(SubjectTable::header).orElse(header), input);
    OptionalInt group = Role.GROUP.find(header, input);
    if (group.isEmpty() && file.filter(given -> given.groupColumn().isPresent()).isEmpty()) {
      throw Role.GROUP.absentFrom(file.map(SubjectTable::header).orElse(header), input);
    }
    return new ScanColumns(subject, group.orElse(-1));
  }

  /** --subject-column may name the ids of just one file, if the other's name is customary. */
  private static int subjectColumn(Header header, Header other, Input input) {
    OptionalInt column = Role.SUBJECT.find(header, input);
    if (column.isEmpty() && Role.SUBJECT.find(other, input).isPresent()) {
      column = Role.SUBJECT.findCustomary(header);
    }
    return column.orElseThrow(() -> Role.SUBJECT.absentFrom(header, input));
  }

  /** Merged cells in a spreadsheet leave the group on a subject's first row alone. */
  private static List<String> partlyLabelled(String table, List<Scan> sorted) {
    List<String> ids =
        IntStream.range(1, sorted.size())
            .filter(at -> sorted.get(at - 1).group().isEmpty())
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

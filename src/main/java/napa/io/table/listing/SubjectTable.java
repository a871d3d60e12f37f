package napa.io.table.listing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import napa.error.Faults;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.cohort.Scan;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.Role;
import napa.io.table.dialect.TableHeader;
import napa.io.table.dialect.TextFile;
import napa.io.table.dialect.TextTable;
import napa.options.Options;
import org.apache.hadoop.fs.Path;

/** The file of {@code --subjects}: one row a subject or scan, with its group and covariates. */
public final class SubjectTable {
  private static final Pattern BUNDLES = Pattern.compile("(?m)^# *bundles=\\S");

  private final TextTable table;
  private final Options input;
  private final Faults faults;
  private final Set<String> described;

  private SubjectTable(TextTable table, Options input, Faults faults, Set<String> described) {
    this.described = described;
    this.faults = faults;
    this.table = table;
    this.input = input;
  }

  /** Faults in single rows are added to {@code faults}, which the caller must check. */
  public static SubjectTable read(Storage storage, Path path, Options input, Faults faults) {
    TextTable table =
        new TextTable(
            TextFile.open(
                    storage, path, Role.expectedNames(input, Role.SUBJECT, Role.GROUP).toList())
                .ofSubjects(input),
            faults);
    if (table.rows().isEmpty()) {
      throw new InputException(Storage.display(path) + " has no rows below its header.");
    }
    if (BUNDLES.matcher(storage.firstBytes(path, 4096)).find()) {
      table.warn(
          Storage.display(path)
              + " lists bundles for TractSeg. napa ignores that line, and tests every bundle in the tables unless --value-column names one.");
    }
    return new SubjectTable(table, input, faults, describedWithLevels(storage, path));
  }

  /**
   * The columns to which BIDS's description of the file, such as participants.json, gives Levels.
   */
  private static Set<String> describedWithLevels(Storage storage, Path table) {
    Set<String> columns = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    Path description =
        storage.resolveBeside(table, table.getName().replaceFirst("\\.tsv$", ".json"));
    if (table.getName().endsWith(".tsv") && storage.exists(description)) {
      try (InputStream in = storage.open(description)) {
        JsonNode all = new ObjectMapper().readTree(in);
        all.fieldNames()
            .forEachRemaining(
                name -> {
                  if (all.get(name).path("Levels").size() > 1 && !all.get(name).has("Units")) {
                    columns.add(name);
                  }
                });
      } catch (IOException unreadable) {
        // The description is optional, and a tested column of a few whole numbers gets a hint
        // anyway.
        return Set.of();
      }
    }
    return columns;
  }

  public List<String> commentedOut() {
    return table.commentedOut();
  }

  public boolean hasLevels(String column) {
    return described.contains(column);
  }

  /** In place of a file: a subject for each volume of a stack. */
  public static SubjectTable ofStack(String stack, int volumes, Options input, Faults faults) {
    return new SubjectTable(new TextTable(stack, volumes), input, faults, Set.of());
  }

  /** One scan for each row, in the file's order. Refuses a table without ids. */
  public List<Scan> scans() {
    return scans(Role.SUBJECT.require(header(), input));
  }

  /** Adds a fault if there is no column of groups. */
  public void requireGroups() {
    if (input.needsGroups()) {
      faults.attempt(() -> Role.GROUP.require(header(), input));
    }
  }

  /** Whether the format itself says that stacked images follow the rows. */
  public boolean ordersStack() {
    return table.isGroupDescriptor();
  }

  /** The names of all named columns. */
  public List<String> columnNames() {
    return header().named();
  }

  public boolean has(String column) {
    return table.has(column);
  }

  /** A column's cells by row: trimmed, empty when missing, numbers with a decimal point. */
  public List<String> column(String name) {
    return table.column(name);
  }

  /** A column's cells by row, as they were written but trimmed: for paths. */
  public List<String> text(String name) {
    return table.text(name);
  }

  /** What the user should know about the file, and about the columns asked for so far. */
  public List<String> warnings() {
    return table.warnings();
  }

  public TableHeader header() {
    return table.header();
  }

  public OptionalInt groupColumn() {
    return Role.GROUP.find(header(), input);
  }

  /** The scans, with no groups if the file has none. */
  public List<Scan> scans(int subjectColumn) {
    OptionalInt group = groupColumn();
    return scans(
        subjectColumn,
        group.isPresent()
            ? table.column(group.getAsInt())
            : Collections.nCopies(table.rows().size(), ""));
  }

  private List<Scan> scans(int subjectColumn, List<String> groups) {
    List<String> ids = table.text(subjectColumn);
    for (int row = 0; row < ids.size(); row++) {
      if (Cells.isMissing(ids.get(row))) {
        String column = Cells.cite(header().name(subjectColumn));
        faults.add(
            String.valueOf(
                Cells.missing(table.origin(row) + ", column " + column, ids.get(row))
                    .getMessage()));
      }
    }
    return IntStream.range(0, ids.size())
        .mapToObj(row -> new Scan(ids.get(row), groups.get(row), table.origin(row)))
        .toList();
  }
}

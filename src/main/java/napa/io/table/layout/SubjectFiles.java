package napa.io.table.layout;

import java.io.Serializable;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.cohort.Scan;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.Cursor;
import napa.io.table.dialect.Numbers;
import napa.io.table.dialect.Role;
import napa.io.table.dialect.TableHeader;
import napa.io.table.dialect.TextFile;
import napa.options.Options;
import org.apache.commons.collections4.ListUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * One table for each row of the subjects file, read as one long table. Three unnamed columns in
 * front hold the subject, its group and, if scans are kept apart, its row in the subjects file.
 *
 * @param model the first file, whose columns all the others must have
 * @param rowsEach how many rows each must have, where they stand for positions; otherwise −1
 */
record SubjectFiles(
    TableHeader header, TextFile model, List<Part> parts, List<String> expected, long rowsEach)
    implements Serializable {
  static final ScanColumns WHO = new ScanColumns(0, 1, 2);
  private static final int FIRST_COLUMN = 3;

  record Part(Scan scan, Path path) implements Serializable {}

  static SubjectFiles open(Storage storage, List<Part> parts, Options input) {
    List<String> named =
        Stream.concat(Role.expectedNames(input, Role.VALUE), LocationColumns.expectedNames(input))
            .toList();
    TextFile model = TextFile.open(storage, parts.get(0).path, named);
    boolean positional = !LocationColumns.hasCoordinates(model.header(), input);
    if (positional) {
      model = TextFile.open(storage, parts.get(0).path, List.of());
    }
    if (model.header().named().stream().allMatch(Numbers::isNumeral)) {
      throw new InputException(
          model.header().table()
              + " has no names above its columns. Add a first row that names them.");
    }
    long rows = 0;
    try (Cursor cursor = model.rows()) {
      while (positional && cursor.next()) {
        rows++;
      }
    }
    List<String> names =
        Stream.concat(Stream.of("", "", ""), model.header().names().stream()).toList();
    return new SubjectFiles(
        new TableHeader(model.header().table(), names),
        model,
        parts,
        positional ? model.header().named() : named,
        positional ? rows : -1);
  }

  /** Into runs of whole files, of about so many bytes if all are as long as the first. */
  List<SubjectFiles> cut(long bytes) {
    int each = (int) Math.max(1, bytes / model.storage().length(model.path()));
    return ListUtils.partition(parts, each).stream()
        .map(some -> new SubjectFiles(header, model, List.copyOf(some), expected, rowsEach))
        .toList();
  }

  Cursor rows() {
    return new Cursor(header, model.hasSemicolons()) {
      private final Iterator<Part> remaining = parts.iterator();
      private final Set<String> warnings = new LinkedHashSet<>();
      private Part part = parts.get(0);
      private @Nullable Cursor file;
      private int[] columns = {};

      @Override
      public boolean next() {
        while (file == null || !file.next()) {
          if (file != null) {
            requireAllRows(part, file.rowNumber() + 1);
            warnings.addAll(file.finish());
            close();
          }
          if (!remaining.hasNext()) {
            return false;
          }
          part = remaining.next();
          TextFile text = TextFile.open(model.storage(), part.path, expected);
          columns = columnsIn(text.header());
          file = text.rows();
        }
        return true;
      }

      @Override
      public String text(int column) {
        if (column < FIRST_COLUMN) {
          return column == WHO.subject()
              ? part.scan.subject()
              : column == WHO.group() ? part.scan.group() : part.scan.occasion().get(0);
        }
        return current().text(columns[column - FIRST_COLUMN]);
      }

      /** Each file has its own decimal mark. */
      @Override
      public double number(int column) {
        return current().number(columns[column - FIRST_COLUMN]);
      }

      @Override
      public long rowNumber() {
        return current().rowNumber();
      }

      @Override
      public String place() {
        return current().place();
      }

      @Override
      public List<String> finish() {
        return warnings.stream().limit(5).toList();
      }

      @Override
      public void close() {
        if (file != null) {
          file.close();
          file = null;
        }
      }

      private Cursor current() {
        return Objects.requireNonNull(file);
      }
    };
  }

  private int[] columnsIn(TableHeader own) {
    if (own.named().size() != model.header().named().size()) {
      throw new InputException(
          "%s has the columns %s, but %s has %s. Give every subject the same."
              .formatted(
                  own.table(),
                  Cells.cite(own.named()),
                  header.table(),
                  Cells.cite(header.named())));
    }
    return model.header().names().stream()
        .mapToInt(name -> name.isEmpty() ? 0 : own.require(name))
        .toArray();
  }

  private void requireAllRows(Part part, long rows) {
    if (rowsEach >= 0 && rows != rowsEach) {
      throw new InputException(
          "%s has %d rows, but %s has %d. A row is a position, so every subject needs the same, with NA for what is missing."
              .formatted(Storage.display(part.path), rows, header.table(), rowsEach));
    }
  }
}

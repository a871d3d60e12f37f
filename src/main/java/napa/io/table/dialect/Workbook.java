package napa.io.table.dialect;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.image.Limits;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.Path;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** One sheet of an Excel workbook, with its cells as the text that a CSV file would hold. */
record Workbook(int index, String sheet) implements RowReader.Container {
  /** Parsing holds a text up to this many times. */
  private static final int COPIES = 4;

  /** A cell beyond Excel's last column, for which the library would make room. */
  private static final Pattern FAR_CELL = Pattern.compile("\\br\\s*=\\s*[\"'][$A-Za-z]{4,}");

  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\\\.|\\[[^]]*]|General");

  static boolean recognises(String firstBytes) {
    return firstBytes.startsWith("PK\3\4");
  }

  /** The sheets that are not hidden. Refuses a file that expands beyond the limits. */
  static List<Workbook> sheets(Storage storage, Path path) {
    return reading(
        path,
        () -> {
          byte[] bytes = bytes(storage, path);
          requireRoom(Storage.display(path), bytes);
          try (var book = new ReadableWorkbook(new ByteArrayInputStream(bytes))) {
            return book.getSheets()
                .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
                .map(sheet -> new Workbook(sheet.getIndex(), sheet.getName()))
                .toList();
          }
        });
  }

  @Override
  public RowReader open(Storage storage, Path path) {
    return reading(path, () -> new Rows(storage, path));
  }

  @Override
  public String name(Path path) {
    return Storage.display(path) + ", sheet " + Cells.cite(sheet);
  }

  @Override
  public String lineWord() {
    return "row";
  }

  @Override
  public boolean countsCells() {
    return false;
  }

  private final class Rows implements RowReader {
    private final Path path;
    private final ReadableWorkbook book;
    private final Iterator<org.dhatim.fastexcel.reader.Row> rows;
    private final List<String> cells = new ArrayList<>();
    private long line;
    private long hidden;

    Rows(Storage storage, Path path) throws IOException {
      this.path = path;
      this.book =
          new ReadableWorkbook(
              new ByteArrayInputStream(bytes(storage, path)), new ReadingOptions(true, false));
      this.rows = book.getSheet(index).orElseThrow().openStream().iterator();
    }

    @Override
    public boolean next() {
      return reading(
          path,
          () -> {
            while (rows.hasNext()) {
              var row = rows.next();
              line = row.getRowNum();
              cells.clear();
              row.forEach(cell -> cells.add(cell == null ? "" : Cells.trim(text(cell))));
              if (cells.stream().anyMatch(cell -> cell.length() > CellSplitter.MAX_CELL)) {
                throw new InputException(
                    "%s, row %d: a cell is longer than %d characters, which is the limit."
                        .formatted(name(path), line, CellSplitter.MAX_CELL));
              }
              if (!cells.stream().allMatch(String::isEmpty)) {
                hidden += row.isHidden() ? 1 : 0;
                return true;
              }
            }
            return false;
          });
    }

    @Override
    public List<String> cells() {
      return cells;
    }

    @Override
    public long line() {
      return line;
    }

    @Override
    public List<String> doubts() {
      return hidden == 0
          ? List.of()
          : List.of(
              "has hidden rows (%d), which were read. Delete any that should not count."
                  .formatted(hidden));
    }

    @Override
    public void close() {
      IOUtils.closeQuietly(book);
    }
  }

  private static String text(org.dhatim.fastexcel.reader.Cell cell) {
    if (cell.getValue() instanceof BigDecimal number) {
      String format =
          LITERALS.matcher(Objects.toString(cell.getDataFormatString(), "")).replaceAll("");
      int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
      if ((id >= 14 && id <= 17) || id == 22 || format.matches("(?is).*[dy].*")) {
        return cell.asDate().toString().replace("T00:00", "");
      }
      String plain = CsvWriter.format(number.doubleValue());
      // An id that the sheet shows as 007 is stored as 7.
      return format.matches("0+") && plain.matches("\\d+")
          ? StringUtils.leftPad(plain, format.length(), '0')
          : plain;
    }
    if (cell.getValue() instanceof Boolean truth) {
      return truth ? "TRUE" : "FALSE";
    }
    boolean uncalculated = cell.getFormula() != null && cell.getRawValue() == null;
    return uncalculated ? "#UNCALCULATED!" : Objects.toString(cell.getValue(), "");
  }

  private static byte[] bytes(Storage storage, Path path) throws IOException {
    Limits.requireRoom(
        Storage.display(path), storage.fileSystem(path).getFileStatus(path).getLen());
    try (InputStream in = storage.open(path)) {
      return in.readAllBytes();
    }
  }

  /** Inflates every part without keeping it, since a zip file can lie about their sizes. */
  @SuppressWarnings("deprecation") // The constructor that Spark 3.5's Commons Compress has too.
  private static void requireRoom(String file, byte[] bytes) throws IOException {
    long total = 0;
    try (ZipFile zip = new ZipFile(new SeekableInMemoryByteChannel(bytes))) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        try (InputStream in = zip.getInputStream(entry)) {
          String window = "";
          for (byte[] chunk = in.readNBytes(1 << 16);
              chunk.length > 0;
              chunk = in.readNBytes(1 << 16)) {
            total += chunk.length;
            Limits.requireRoom(file, total * COPIES);
            window = StringUtils.right(window, 64) + new String(chunk, StandardCharsets.ISO_8859_1);
            if (entry.getName().contains("worksheets/") && FAR_CELL.matcher(window).find()) {
              throw new IOException("a cell lies beyond the last column");
            }
          }
        }
      }
    }
  }

  /** The library tells of a damaged file by exceptions of many kinds. */
  private static <T> T reading(Path path, Callable<T> work) {
    try {
      return work.call();
    } catch (InputException refusal) {
      throw refusal;
    } catch (Exception e) {
      throw new InputException(
          "%s is a zip file, but cannot be read as an .xlsx workbook (%s). Save the table again, as .xlsx or CSV."
              .formatted(
                  Storage.display(path),
                  ExceptionUtils.getRootCauseMessage(e).lines().findFirst().orElse("")));
    }
  }
}

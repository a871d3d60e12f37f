package napa.io.table.dialect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.hadoop.fs.Path;
import org.dhatim.fastexcel.reader.CellRangeAddress;

/**
 * The files within a workbook, for what the library does not read.
 *
 * @param parts by name, with a character for each byte
 */
record WorkbookParts(Map<String, String> parts) {
  private static final long MEGABYTE = 1 << 20;

  /** A cell beyond Excel's last column, for which the library would make room. */
  private static final Pattern FAR_CELL = Pattern.compile("\\br\\s*=\\s*[\"'][$A-Za-z]{4,}");

  private static final Pattern ISO_DATE = Pattern.compile("(<(?:\\w+:)?c\\s[^<>]*?\\bt=[\"'])d\\b");

  /** Only a formula that gives text can have an empty value. */
  private static final Pattern UNSAVED_VALUE =
      Pattern.compile(
          "(<(?:\\w+:)?c\\s(?![^<>]*\\bt=[\"']str)[^<>]*+>\\s*+<(?:\\w+:)?f\\b[^<>]*+>[^<]*+(?:</[\\w:]+>)?\\s*+)<(?:\\w+:)?v\\s*(?:/>|></[\\w:]+>)");

  /** Counts as it inflates, since a zip file can lie about its sizes. */
  @SuppressWarnings("deprecation") // The constructor that Spark 3.5's Commons Compress has too.
  static WorkbookParts read(Storage storage, Path path) throws IOException {
    // Parsing holds a text several times over.
    int limit = (int) Math.min(512 * MEGABYTE, Runtime.getRuntime().maxMemory() / 16);
    Map<String, String> parts = new LinkedHashMap<>();
    try (InputStream file = storage.open(path);
        ZipFile zip =
            new ZipFile(new SeekableInMemoryByteChannel(atMost(limit, file, path, limit)))) {
      int room = limit;
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        try (InputStream in = zip.getInputStream(entry)) {
          String text = new String(atMost(room, in, path, limit), ISO_8859_1);
          room -= text.length();
          parts.put(entry.getName(), plain(entry.getName(), text));
        }
      }
    }
    return new WorkbookParts(parts);
  }

  InputStream zipped() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(Deflater.BEST_SPEED);
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(ISO_8859_1));
      }
    }
    return new ByteArrayInputStream(bytes.toByteArray());
  }

  /** A sheet's merged cells, by their first row. */
  Map<Integer, List<CellRangeAddress>> merged(int sheet) {
    return tags("/workbook.xml", "sheet")
        .skip(sheet)
        .limit(1)
        .map(tag -> attribute(tag, "\\w+:id"))
        .flatMap(
            id ->
                tags("/workbook.xml.rels", "Relationship")
                    .filter(tag -> attribute(tag, "Id").equals(id)))
        .flatMap(tag -> tags(attribute(tag, "Target"), "mergeCell"))
        .map(tag -> CellRangeAddress.valueOf(attribute(tag, "ref")))
        .collect(Collectors.groupingBy(CellRangeAddress::getFirstRow));
  }

  private Stream<String> tags(String ending, String name) {
    Pattern tag = Pattern.compile("<(?:\\w+:)?" + name + "\\s[^<>]*+>");
    return parts.entrySet().stream()
        .filter(part -> ("/" + part.getKey()).endsWith(ending))
        .flatMap(part -> tag.matcher(part.getValue()).results())
        .map(MatchResult::group);
  }

  private static String attribute(String tag, String name) {
    return Pattern.compile("\\s" + name + "\\s*=\\s*[\"']([^\"']*)")
        .matcher(tag)
        .results()
        .map(found -> found.group(1))
        .findFirst()
        .orElse("");
  }

  /** In the usual namespaces and not the Strict ones, with ISO dates as text. */
  private static String plain(String name, String text) throws IOException {
    String usual =
        text.replace(
                "http://purl.oclc.org/ooxml/officeDocument/",
                "http://schemas.openxmlformats.org/officeDocument/2006/")
            .replace(
                "http://purl.oclc.org/ooxml/spreadsheetml/",
                "http://schemas.openxmlformats.org/spreadsheetml/2006/");
    if (!name.contains("worksheets/")) {
      return usual;
    }
    if (FAR_CELL.matcher(usual).find()) {
      throw new IOException("a cell lies beyond the last column");
    }
    return ISO_DATE.matcher(UNSAVED_VALUE.matcher(usual).replaceAll("$1")).replaceAll("$1str");
  }

  private static byte[] atMost(int room, InputStream in, Path path, int limit) throws IOException {
    byte[] bytes = in.readNBytes(room + 1);
    if (bytes.length > room) {
      throw new InputException(
          "%s unpacks to more than %d MB. The limit of a workbook is a sixteenth of the heap, and at most 512 MB. Save the table as CSV."
              .formatted(Storage.display(path), limit / MEGABYTE));
    }
    return bytes;
  }
}

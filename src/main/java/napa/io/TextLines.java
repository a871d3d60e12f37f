package napa.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.ibm.icu.text.CharsetDetector;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import napa.error.InputException;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** The lines of any text file that a user gives, plain or gzip, in any encoding of the manual. */
public final class TextLines implements AutoCloseable {
  public static final int MAX_LINE = 1 << 26;

  private static final int BLOCK = 1 << 13;
  private static final int SAMPLE = 1 << 16;
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  /** An accent in UTF-8, as Windows-1252 shows it. It would make two labels of one. */
  private static final Pattern MISREAD_ACCENT = Pattern.compile("[ÂÃ][^\\x00-\\x7F\\xC0-\\xFF]");

  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "PK\3\4", "a workbook or a zip archive inside gzip",
          "\320\317\21\340", "an Excel workbook of the old kind (.xls), or one with a password",
          "PAR1", "a Parquet file",
          "$FL2", "an SPSS file",
          "MATLAB 5", "a MATLAB file",
          "BZh91AY", "compressed with bzip2",
          "\3757zXZ", "compressed with xz",
          "(\265/\375", "compressed with zstd");

  private final String name;
  private final char[] block = new char[BLOCK];
  private InputStream bytes;
  private @Nullable Reader decoder;
  private boolean gzip;
  private boolean windows;
  private boolean afterAscii;
  private int at;
  private int end;
  private boolean afterReturn;
  private long number;

  /** Takes some whole lines of a file that is not packed. */
  public TextLines(String name, InputStream part, long firstLine) {
    this.name = name;
    this.bytes = new BufferedInputStream(part);
    this.number = firstLine - 1;
  }

  public static TextLines open(Storage storage, Path path) {
    var text = new TextLines(Storage.display(path), InputStream.nullInputStream(), 1);
    try {
      text.start(storage.open(path));
      return text;
    } catch (IOException e) {
      text.close();
      throw text.failure(e);
    }
  }

  /** All lines of a small file. {@code kind} completes "too large for". */
  public static List<String> read(Storage storage, Path path, int megabytes, String kind) {
    List<String> lines = new ArrayList<>();
    try (TextLines text = open(storage, path)) {
      long length = 0;
      for (String line = text.next(); line != null; line = text.next()) {
        length += line.length() + 1;
        if (length > megabytes << 20) {
          throw new InputException(
              "%s is over %d MB, too large for %s.".formatted(text.name, megabytes, kind));
        }
        lines.add(line);
      }
    }
    return lines;
  }

  /** The next line, without its end or a byte-order mark; null after the last. */
  public @Nullable String next() {
    number++;
    List<String> pieces = new ArrayList<>(2);
    for (int length = 0; at < end || fill(); ) {
      if (afterReturn && block[at] == '\n') {
        at++;
      }
      int from = at;
      while (at < end && block[at] != '\n' && block[at] != '\r' && block[at] != 0) {
        at++;
      }
      length += at - from;
      if (length > MAX_LINE) {
        throw refusal(
            number,
            "the line is longer than 64 MB, which is the limit. Is this a table, with one row a line?");
      }
      pieces.add(new String(block, from, at - from));
      afterReturn = at < end && block[at] == '\r';
      if (at < end) {
        if (block[at++] == 0) {
          throw undecodable();
        }
        return joined(pieces);
      }
    }
    String last = joined(pieces);
    return last.isEmpty() ? null : last;
  }

  /** That of the line that was read last, counted from 1. */
  public long number() {
    return number;
  }

  /** Whether the text so far was no Unicode, so that its encoding is a guess. */
  public boolean isWindows1252() {
    return windows;
  }

  public InputException refusal(long line, String cause) {
    return new InputException(name + ", line " + line + ": " + cause);
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(bytes);
  }

  private String joined(List<String> pieces) {
    String line = pieces.size() == 1 ? pieces.get(0) : String.join("", pieces);
    if (windows && MISREAD_ACCENT.matcher(line).find()) {
      throw undecodable();
    }
    return line.startsWith("\uFEFF") ? line.substring(1) : line;
  }

  private InputException undecodable() {
    return refusal(
        number,
        "this is binary data, or text that is cut short or mixes encodings. Save it as text in UTF-8.");
  }

  private void start(InputStream file) throws IOException {
    bytes = new BufferedInputStream(file, SAMPLE);
    gzip = new String(peek(2), ISO_8859_1).equals("\37\213");
    if (gzip) {
      bytes = new BufferedInputStream(new GzipCompressorInputStream(bytes, true), SAMPLE);
    }
    String first = new String(peek(8), ISO_8859_1);
    OTHER_FORMATS.forEach(
        (signature, format) -> {
          if (first.startsWith(signature)) {
            close();
            throw new InputException(
                name + " is " + format + ". Save the table as CSV or .xlsx first.");
          }
        });
  }

  /**
   * ASCII shows no encoding, and the first accent may come gigabytes later, so the choice waits.
   */
  private boolean fill() {
    try {
      at = 0;
      end = 0;
      if (decoder == null) {
        byte[] ahead = peek(BLOCK);
        for (; end < ahead.length && ahead[end] > 0; end++) {
          block[end] = (char) ahead[end];
        }
        if (end == ahead.length) {
          bytes.skipNBytes(end);
          afterAscii = true;
          return end > 0;
        }
        Charset charset = detect(peek(SAMPLE), afterAscii ? "UTF-8" : "UTF");
        windows = charset.equals(WINDOWS);
        // What cannot be decoded becomes a zero, which is refused with its line.
        decoder =
            new InputStreamReader(
                bytes,
                charset
                    .newDecoder()
                    .onMalformedInput(CodingErrorAction.REPLACE)
                    .onUnmappableCharacter(CodingErrorAction.REPLACE)
                    .replaceWith("\0"));
      }
      end = decoder.read(block);
      return end > 0;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /**
   * Only ICU's verdicts on Unicode count, of which 10 means no evidence. It ranks code pages by
   * language, and would put Latin-1 above valid UTF-8 that has few accents.
   */
  private static Charset detect(byte[] sample, String family) {
    // Without a byte after it, an accent that ends the file would pass for the start of UTF-8.
    byte[] ended = sample.length < SAMPLE ? ArrayUtils.add(sample, (byte) '\n') : sample;
    return Stream.of(new CharsetDetector().setText(ended).detectAll())
        .filter(match -> match.getName().startsWith(family) && match.getConfidence() > 10)
        .map(match -> Charset.forName(match.getName()))
        .findFirst()
        .orElse(WINDOWS);
  }

  private byte[] peek(int count) throws IOException {
    bytes.mark(count);
    byte[] ahead = bytes.readNBytes(count);
    bytes.reset();
    return ahead;
  }

  private RuntimeException failure(IOException cause) {
    if (!gzip) {
      return new UncheckedIOException(name + " could not be read.", cause);
    }
    String detail = cause instanceof EOFException ? "it ends too soon" : cause.getMessage();
    return new InputException(
        name + " is a gzip file that is cut short or damaged (" + detail + "). Copy it again.");
  }
}

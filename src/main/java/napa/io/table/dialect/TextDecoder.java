package napa.io.table.dialect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Map;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.Path;

/**
 * The characters of a file, plain or gzip, in UTF-8, UTF-16, UTF-32 or Windows-1252. The first
 * accent may lie gigabytes into a file, so the stretch that holds it decides between UTF-8 and
 * Windows-1252. A stray byte among UTF-8, as in files that were joined, falls back on its own.
 */
final class TextDecoder implements AutoCloseable {
  static final int END = -1;

  private static final int BUFFER = 1 << 16;
  private static final Charset WINDOWS = Charset.forName("windows-1252");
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

  final String name;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).limit(0);
  private final CharBuffer characters = CharBuffer.allocate(BUFFER).limit(0);
  private InputStream stream = InputStream.nullInputStream();
  private CharsetDecoder decoder = UTF_8.newDecoder();
  private boolean gzip;
  private boolean settled;
  private long fallBacks;

  private TextDecoder(String name) {
    this.name = name;
  }

  static TextDecoder open(Storage storage, Path path) {
    var text = new TextDecoder(Storage.display(path));
    try {
      text.start(storage, path);
      return text;
    } catch (IOException e) {
      text.close();
      throw text.failure(e);
    } catch (InputException e) {
      text.close();
      throw e;
    }
  }

  /** Takes bytes that are known to be UTF-8, and whether they are the first of their file. */
  static TextDecoder ofUtf8(String name, InputStream bytes, boolean first) {
    var text = new TextDecoder(name);
    text.stream = bytes;
    if (first) {
      text.skipByteOrderMark();
    }
    return text;
  }

  /** The next character, or {@link #END}. */
  int read() {
    return characters.hasRemaining() || refill() ? characters.get() : END;
  }

  int peek() {
    return characters.hasRemaining() || refill() ? characters.get(characters.position()) : END;
  }

  /** Whether any byte so far was taken for Windows-1252, which is a guess. */
  boolean fellBack() {
    return fallBacks > 0;
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(stream);
  }

  private void start(Storage storage, Path path) throws IOException {
    // A pipe has no length either, and would lose its first lines when it is opened again.
    if (storage.exists(path)) {
      var status = storage.fileSystem(path).getFileStatus(path);
      if (status.getLen() == 0 && !status.isDirectory()) {
        throw new InputException(name + " is empty, or is a pipe. Give a file that holds a table.");
      }
    }
    stream = new BufferedInputStream(storage.open(path), BUFFER);
    gzip = firstBytes().startsWith("\37\213");
    if (gzip) {
      stream = new BufferedInputStream(new GzipCompressorInputStream(stream, true), BUFFER);
    }
    String first = firstBytes();
    OTHER_FORMATS.forEach(
        (signature, format) -> {
          if (first.startsWith(signature)) {
            throw new InputException(
                name + " is " + format + ". Save the table as CSV or .xlsx first.");
          }
        });
    decoder = charset(first).newDecoder();
    skipByteOrderMark();
  }

  private void skipByteOrderMark() {
    if (peek() == 0xFEFF) {
      characters.get();
    }
  }

  private String firstBytes() throws IOException {
    stream.mark(8);
    String first = new String(stream.readNBytes(8), ISO_8859_1);
    stream.reset();
    return first;
  }

  /** By the byte-order mark or, without one, by where the zero bytes of plain letters fall. */
  private static Charset charset(String first) {
    if (first.startsWith("\377\376\0\0") || first.startsWith("\0\0\376\377")) {
      return Charset.forName(first.startsWith("\0") ? "UTF-32BE" : "UTF-32LE");
    }
    if (first.startsWith("\377\376") || first.matches("([^\0]\0){2,}")) {
      return UTF_16LE;
    }
    return first.startsWith("\376\377") || first.matches("(\0[^\0]){2,}") ? UTF_16BE : UTF_8;
  }

  private boolean refill() {
    characters.clear();
    boolean ended = false;
    while (characters.position() == 0 && !ended) {
      ended = !readBytes();
      decode(ended);
      if (!settled) {
        settle(ended);
      }
    }
    return characters.flip().hasRemaining();
  }

  /** Starts the stretch again as Windows-1252 if most of what lies beyond ASCII was not UTF-8. */
  private void settle(boolean ended) {
    int beyondAscii = 0;
    for (int i = 0; i < characters.position(); i++) {
      beyondAscii += characters.get(i) > Byte.MAX_VALUE ? 1 : 0;
    }
    settled = beyondAscii > 0;
    if (2 * fallBacks > beyondAscii) {
      decoder = WINDOWS.newDecoder();
      bytes.rewind();
      characters.clear();
      decode(ended);
    }
  }

  private void decode(boolean ended) {
    decoder.reset();
    while (decoder.decode(bytes, characters, ended).isError() && characters.hasRemaining()) {
      characters.put(fallBack(bytes.get()));
    }
  }

  private boolean readBytes() {
    try {
      bytes.compact();
      int count = stream.read(bytes.array(), bytes.position(), bytes.remaining());
      bytes.position(bytes.position() + Math.max(count, 0)).flip();
      return count >= 0;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private char fallBack(byte code) {
    if (!decoder.charset().equals(UTF_8) && !decoder.charset().equals(WINDOWS)) {
      throw new InputException(
          name + " is cut short or damaged: it is not valid " + decoder.charset() + " text.");
    }
    fallBacks++;
    char character = new String(new byte[] {code}, WINDOWS).charAt(0);
    // The five undefined bytes stay distinct, so that two ids never become one.
    return character == 0xFFFD ? (char) Byte.toUnsignedInt(code) : character;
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

package napa.io.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.StringTokenizer;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import napa.error.InputException;
import napa.math.Numerals;

/** One data array of a GIFTI file: a table with a row for each vertex or triangle. */
final class GiftiArray {
  private final String file;
  private final Map<String, String> attributes;
  private final int[] shape;
  private final int size;
  private final boolean byColumn;
  private final ByteBuffer data;
  private final Encoding encoding;

  GiftiArray(String file, Map<String, String> attributes, String text, Content.Beside beside)
      throws IOException {
    this.file = file;
    this.attributes = attributes;
    DataType type = type();
    this.shape = Limits.shape(file, extents());
    this.size = Arrays.stream(shape).reduce(1, Math::multiplyExact);
    this.byColumn = attribute("ArrayIndexingOrder").startsWith("Col");
    boolean big = attribute("Endian").matches("BigEndian|GIFTI_ENDIAN_BIG");
    ByteOrder order = big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    try {
      switch (attribute("Encoding")) {
        case "ASCII", "GIFTI_ENCODING_ASCII" -> {
          this.data = parse(text, type);
          this.encoding = Encoding.unscaled(DataType.FLOAT64, data.order());
        }
        case "Base64Binary", "GIFTI_ENCODING_B64BIN" -> {
          this.data = exactly(new ByteArrayInputStream(base64(text)), type);
          this.encoding = Encoding.unscaled(type, order);
        }
        case "GZipBase64Binary", "GIFTI_ENCODING_B64GZ" -> {
          this.data = exactly(inflating(base64(text)), type);
          this.encoding = Encoding.unscaled(type, order);
        }
        case "ExternalFileBinary", "GIFTI_ENCODING_EXTBIN" -> {
          this.data = exactly(new ByteArrayInputStream(external(beside, type)), type);
          this.encoding = Encoding.unscaled(type, order);
        }
        default -> throw invalid("Encoding");
      }
    } catch (NumberFormatException e) {
      throw Refusals.damaged(file, "an array holds text that is not a number");
    }
  }

  /** The intent without its prefix, such as POINTSET. */
  String intent() {
    return attribute("Intent").replace("NIFTI_INTENT_", "");
  }

  int[] shape() {
    return shape.clone();
  }

  int rows() {
    return shape[0];
  }

  int columns() {
    return size / rows();
  }

  /** All values, in the order in which they are stored. */
  Frame all() {
    return new Frame(data, encoding);
  }

  Frame column(int column) {
    int width = encoding.type().bytes;
    if (byColumn || columns() == 1) {
      return new Frame(data.slice(column * rows() * width, rows() * width), encoding);
    }
    return all().strided(column, columns());
  }

  private long[] extents() {
    if (!attribute("Dimensionality").matches("[123]")) {
      throw invalid("Dimensionality");
    }
    long[] extents = new long[Integer.parseInt(attribute("Dimensionality"))];
    for (int axis = 0; axis < extents.length; axis++) {
      if (!attribute("Dim" + axis).matches("\\d{1,18}")) {
        throw invalid("Dim" + axis);
      }
      extents[axis] = Long.parseLong(attribute("Dim" + axis));
    }
    return extents;
  }

  private DataType type() {
    String name = attribute("DataType").replace("NIFTI_TYPE_", "");
    if (name.startsWith("COMPLEX")) {
      throw Refusals.unsupported(file, "complex");
    }
    if (name.startsWith("RGB") || intent().startsWith("RGB")) {
      throw Refusals.unsupported(file, "RGB");
    }
    return Arrays.stream(DataType.values())
        .filter(type -> type.name().equals(name))
        .findFirst()
        .orElseThrow(() -> invalid("DataType"));
  }

  private ByteBuffer parse(String text, DataType type) {
    StringTokenizer numbers = new StringTokenizer(text);
    if (numbers.countTokens() != size) {
      throw wrongLength();
    }
    ByteBuffer parsed = ByteBuffer.allocate(Limits.requireRoom(file, (long) size * Double.BYTES));
    while (numbers.hasMoreTokens()) {
      String number = numbers.nextToken();
      double value = Numerals.parse(number).orElse(Double.NaN);
      if (Double.isNaN(value) && !number.matches("(?i)[+-]?(nan|inf|infinity)")) {
        throw new NumberFormatException();
      }
      parsed.putDouble(type == DataType.FLOAT32 ? (float) value : value);
    }
    return parsed.flip();
  }

  /** A document must not be able to have any file of the machine read. */
  private byte[] external(Content.Beside beside, DataType type) throws IOException {
    String name = attribute("ExternalFileName").replaceFirst("^\\./", "");
    if (!name.matches("[^/\\\\:]*[^/\\\\:.][^/\\\\:]*")) {
      throw new InputException(
          "%s keeps its data in '%.80s', but an external file must lie in the same folder."
              .formatted(file, name));
    }
    if (!attribute("ExternalFileOffset").matches("\\d{0,15}")) {
      throw invalid("ExternalFileOffset");
    }
    return beside.read(
        name,
        Long.parseLong("0" + attribute("ExternalFileOffset")),
        Limits.requireRoom(file, (long) size * type.bytes));
  }

  private byte[] base64(String text) {
    try {
      return Base64.getMimeDecoder().decode(text.getBytes(ISO_8859_1));
    } catch (IllegalArgumentException e) {
      throw Refusals.damaged(file, "an array is not valid Base64");
    }
  }

  /** The standard means a zlib stream, but some programs take its name at its word. */
  private static InputStream inflating(byte[] packed) throws IOException {
    InputStream stream = new ByteArrayInputStream(packed);
    boolean gzip = packed.length > 0 && packed[0] == (byte) GZIPInputStream.GZIP_MAGIC;
    return gzip ? new GZIPInputStream(stream) : new InflaterInputStream(stream);
  }

  private ByteBuffer exactly(InputStream stream, DataType type) throws IOException {
    try (stream) {
      int length = Limits.requireRoom(file, (long) size * type.bytes);
      byte[] bytes = stream.readNBytes(length);
      if (bytes.length < length || stream.read() >= 0) {
        throw wrongLength();
      }
      return ByteBuffer.wrap(bytes);
    }
  }

  private String attribute(String name) {
    return attributes.getOrDefault(name, "").strip();
  }

  private InputException invalid(String name) {
    return Refusals.damaged(file, "an array has %s=\"%.40s\"".formatted(name, attribute(name)));
  }

  private InputException wrongLength() {
    return Refusals.damaged(file, "an array does not hold the " + size + " values it promises");
  }
}

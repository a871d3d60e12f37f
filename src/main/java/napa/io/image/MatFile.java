package napa.io.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.commons.lang3.Validate;
import org.apache.hadoop.fs.Path;

/**
 * Reads the real arrays and the lists of names in a MATLAB file, of version 4 or of versions 5 to
 * 7.
 */
final class MatFile {

  private static final int TEXT_HEADER = 128;
  private static final int CELLS = 1;
  private static final int CHARACTERS = 4;
  private static final int UTF8 = 16;
  private static final int MATRIX = 14;
  private static final int COMPRESSED = 15;
  private static final List<DataType> TYPES_OF_VERSION_4 =
      List.of(
          DataType.FLOAT64,
          DataType.FLOAT32,
          DataType.INT32,
          DataType.INT16,
          DataType.UINT16,
          DataType.UINT8);
  private static final Map<Integer, DataType> TYPES_OF_VERSION_5 =
      Map.of(
          1,
          DataType.INT8,
          2,
          DataType.UINT8,
          3,
          DataType.INT16,
          4,
          DataType.UINT16,
          5,
          DataType.INT32,
          6,
          DataType.UINT32,
          7,
          DataType.FLOAT32,
          9,
          DataType.FLOAT64,
          12,
          DataType.INT64,
          13,
          DataType.UINT64);

  private final Map<String, Array> arrays = new HashMap<>();
  private final Map<String, List<String>> texts = new TreeMap<>();
  private final String file;
  private final int mostBytes;
  private int room;

  /** Its values go column by column. */
  record Array(int[] shape, Frame values) {}

  private record Element(int type, ByteBuffer data) {}

  private MatFile(String file, int mostBytes) {
    this.file = file;
    this.mostBytes = mostBytes;
    this.room = mostBytes;
  }

  Map<String, Array> arrays() {
    return arrays;
  }

  Map<String, List<String>> texts() {
    return texts;
  }

  /** A file of text, such as FSL's matrices, has no variables. */
  static MatFile read(Storage storage, Path path, int mostBytes) {
    MatFile mat = new MatFile(Storage.display(path), mostBytes);
    try (InputStream in = storage.open(path)) {
      ByteBuffer bytes = mat.bounded(in).order(ByteOrder.LITTLE_ENDIAN);
      String start =
          ISO_8859_1.decode(bytes.slice(0, Math.min(bytes.limit(), TEXT_HEADER))).toString();
      if (start.startsWith("MATLAB 7.3")) {
        throw new InputException(
            mat.file + " is an HDF5 file, which is not read. Save it with MATLAB's -v6 or -v7.");
      } else if (start.startsWith("MATLAB")) {
        mat.addVersion5(
            bytes
                .position(TEXT_HEADER)
                .order(start.endsWith("IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN));
      } else if (start.contains("\0")) {
        mat.addVersion4(
            bytes.order(
                Integer.compareUnsigned(bytes.getInt(0), 1000) < 0
                    ? ByteOrder.LITTLE_ENDIAN
                    : ByteOrder.BIG_ENDIAN));
      }
      return mat;
    } catch (IOException e) {
      throw Refusals.of(mat.file, e);
    } catch (IndexOutOfBoundsException
        | BufferUnderflowException
        | IllegalArgumentException
        | ArithmeticException e) {
      throw Refusals.damaged(mat.file, "it is cut short, or is no MATLAB file");
    }
  }

  private void addVersion4(ByteBuffer bytes) {
    while (bytes.hasRemaining()) {
      DataType type = TYPES_OF_VERSION_4.get(bytes.getInt() / 10 % 10);
      int[] shape = {bytes.getInt(), bytes.getInt()};
      int size = Math.multiplyExact(Math.multiplyExact(shape[0], shape[1]), type.bytes);
      boolean complex = bytes.getInt() != 0;
      String name = name(take(bytes, bytes.getInt()));
      ByteBuffer values = take(bytes, size);
      add(name, shape, type, values);
      // DSI Studio writes the names as the bytes of lines.
      if (type == DataType.UINT8 && name.equals("name")) {
        texts.put(
            name,
            UTF_8.decode(values).toString().replace("\0", "").lines().map(String::strip).toList());
      }
      take(bytes, complex ? size : 0);
    }
  }

  private void addVersion5(ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      Element element = element(bytes);
      if (element.type == COMPRESSED) {
        try (InputStream inflated = new InflaterInputStream(new BufferStream(element.data))) {
          element = element(bounded(inflated).order(bytes.order()));
        }
      }
      if (element.type == MATRIX && element.data.hasRemaining()) {
        addVariable(element.data);
      }
    }
  }

  /**
   * Its flags give the class, of which 6 to 15 hold numbers. The extents and the name follow them.
   */
  private void addVariable(ByteBuffer variable) {
    int kind = element(variable).data.getInt() & 0xff;
    if (kind != CELLS && kind != CHARACTERS && (kind < 6 || kind > 15)) {
      return;
    }
    int[] shape = shape(variable);
    String name = name(element(variable).data);
    if (kind == CELLS) {
      List<String> cells = new ArrayList<>();
      while (variable.hasRemaining()) {
        ByteBuffer cell = element(variable).data;
        if (cell.hasRemaining() && (element(cell).data.getInt() & 0xff) == CHARACTERS) {
          int rows = shape(cell)[0];
          element(cell);
          cells.addAll(lines(element(cell), rows));
        }
      }
      texts.put(name, cells);
    } else if (kind == CHARACTERS) {
      texts.put(name, lines(element(variable), shape[0]));
    } else {
      Element values = element(variable);
      add(
          name,
          shape,
          Optional.ofNullable(TYPES_OF_VERSION_5.get(values.type))
              .orElseThrow(IllegalArgumentException::new),
          values.data);
    }
  }

  private static int[] shape(ByteBuffer variable) {
    IntBuffer extents = element(variable).data.asIntBuffer();
    return IntStream.range(0, Math.max(2, extents.limit())).map(extents::get).toArray();
  }

  /** The rows of a matrix of characters, which is stored column by column. */
  private static List<String> lines(Element characters, int rows) {
    CharBuffer text =
        characters.type == UTF8 || characters.type <= 2
            ? UTF_8.decode(characters.data)
            : characters.data.asCharBuffer();
    return IntStream.range(0, Math.min(rows, text.length()))
        .mapToObj(
            row ->
                IntStream.iterate(row, at -> at < text.length(), at -> at + rows)
                    .mapToObj(at -> String.valueOf(text.get(at)))
                    .collect(Collectors.joining())
                    .strip())
        .toList();
  }

  private static String name(ByteBuffer bytes) {
    return ISO_8859_1.decode(bytes).toString().replace("\0", "");
  }

  /** Up to four bytes share their tag's word. All but compressed data are padded to eight. */
  private static Element element(ByteBuffer bytes) {
    int tag = bytes.getInt();
    boolean small = tag >>> 16 != 0;
    int size = small ? tag >>> 16 : bytes.getInt();
    Element element = new Element(tag & 0xffff, take(bytes, size));
    take(
        bytes,
        Math.min(bytes.remaining(), tag == COMPRESSED ? 0 : Math.floorMod(-size, small ? 4 : 8)));
    return element;
  }

  private static ByteBuffer take(ByteBuffer bytes, int count) {
    ByteBuffer taken = bytes.slice(bytes.position(), count).order(bytes.order());
    bytes.position(bytes.position() + count);
    return taken;
  }

  private void add(String name, int[] shape, DataType type, ByteBuffer values) {
    Frame frame = new Frame(values, Encoding.unscaled(type, values.order()));
    Validate.isTrue(IntStream.of(shape).reduce(1, Math::multiplyExact) == frame.size());
    arrays.put(name, new Array(shape, frame));
  }

  private ByteBuffer bounded(InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(room + 1);
    room -= bytes.length;
    if (room < 0) {
      throw new InputException(
          "%s holds over %d MB, which is the limit. Save the matrix in a file of its own. If it lies beside an Analyze image and is not SPM's, move it away."
              .formatted(file, mostBytes >> 20));
    }
    return ByteBuffer.wrap(bytes);
  }
}

package napa.io.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.InflaterInputStream;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/** Reads the real matrices of a small MATLAB file, of version 4 or of versions 5 to 7. */
final class MatFile {
  private static final int MOST_BYTES = 1 << 24;
  private static final int TEXT_HEADER = 128;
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

  private final Map<String, double[]> matrices = new HashMap<>();
  private final String file;
  private int room = MOST_BYTES;

  private record Element(int type, ByteBuffer data) {}

  private MatFile(String file) {
    this.file = file;
  }

  /** Each matrix's entries, column by column. Text, such as FSL's matrices, has none. */
  static Map<String, double[]> read(Storage storage, Path path) {
    MatFile mat = new MatFile(Storage.display(path));
    try (InputStream in = storage.open(path)) {
      ByteBuffer bytes = mat.bounded(in).order(ByteOrder.LITTLE_ENDIAN);
      String start =
          ISO_8859_1.decode(bytes.slice(0, Math.min(bytes.limit(), TEXT_HEADER))).toString();
      if (start.startsWith("MATLAB 7.3")) {
        throw new InputException(
            mat.file
                + " is an HDF5 file, which is not read. Save it with MATLAB's -v6, or convert the image to NIfTI.");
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
      return mat.matrices;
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
      int size = Math.multiplyExact(Math.multiplyExact(bytes.getInt(), bytes.getInt()), type.bytes);
      boolean complex = bytes.getInt() != 0;
      add(take(bytes, bytes.getInt()), type, take(bytes, size));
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
      // The flags give the class, of which 6 to 15 hold numbers. The extents follow them.
      int kind =
          element.type == MATRIX && element.data.hasRemaining()
              ? element(element.data).data.getInt() & 0xff
              : 0;
      if (kind >= 6 && kind <= 15) {
        element(element.data);
        ByteBuffer name = element(element.data).data;
        Element values = element(element.data);
        add(
            name,
            Optional.ofNullable(TYPES_OF_VERSION_5.get(values.type))
                .orElseThrow(IllegalArgumentException::new),
            values.data);
      }
    }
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

  private void add(ByteBuffer name, DataType type, ByteBuffer values) {
    matrices.put(
        ISO_8859_1.decode(name).toString().replace("\0", ""),
        new Frame(values, Encoding.unscaled(type, values.order())).values());
  }

  private ByteBuffer bounded(InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(room + 1);
    room -= bytes.length;
    if (room < 0) {
      throw new InputException(
          file + " holds over 16 MB, so it is not SPM's matrix. Move it away from the image.");
    }
    return ByteBuffer.wrap(bytes);
  }
}

package napa.io.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import napa.error.InputException;
import org.apache.commons.lang3.ArrayUtils;

/** NumPy's .npy, as one frame or, with scans along its first axis, as a stack of them. */
final class NpyFormat {
  private static final String MAGIC = "\u0093NUMPY";
  private static final Pattern TYPE = Pattern.compile("'descr':\\s*'([<>|=])([a-zA-Z]\\d*)'");
  private static final Pattern SHAPE = Pattern.compile("'shape':\\s*\\(([\\d,\\s]{0,100})\\)");
  private static final Map<String, DataType> TYPES =
      Map.ofEntries(
          Map.entry("f4", DataType.FLOAT32),
          Map.entry("f8", DataType.FLOAT64),
          Map.entry("b1", DataType.UINT8),
          Map.entry("u1", DataType.UINT8),
          Map.entry("i1", DataType.INT8),
          Map.entry("u2", DataType.UINT16),
          Map.entry("i2", DataType.INT16),
          Map.entry("u4", DataType.UINT32),
          Map.entry("i4", DataType.INT32),
          Map.entry("u8", DataType.UINT64),
          Map.entry("i8", DataType.INT64));

  private NpyFormat() {}

  /**
   * A frame is a square matrix, which may be stored either way round, or else a line or a plane.
   */
  static Image read(Content content, boolean matrices) throws IOException {
    String file = content.file();
    String start = StandardCharsets.ISO_8859_1.decode(content.next(MAGIC.length() + 2)).toString();
    if (!start.startsWith(MAGIC)) {
      throw Refusals.damaged(file, "it does not begin as a .npy file does");
    }
    int width = start.charAt(MAGIC.length()) == 1 ? Short.BYTES : Integer.BYTES;
    ByteBuffer size = content.next(width).order(ByteOrder.LITTLE_ENDIAN);
    long length = width == Short.BYTES ? size.getChar() : Integer.toUnsignedLong(size.getInt());
    content.require((double) length);
    String description = StandardCharsets.ISO_8859_1.decode(content.next(length)).toString();
    Matcher type = TYPE.matcher(description);
    Matcher shape = SHAPE.matcher(description);
    if (!type.find() || !shape.find() || !TYPES.containsKey(type.group(2))) {
      throw new InputException(
          file
              + " holds no plain array of real numbers. Save it with numpy.save(name, array.astype(float)).");
    }
    long[] extents =
        Pattern.compile("\\d{1,12}")
            .matcher(shape.group(1))
            .results()
            .mapToLong(number -> Long.parseLong(number.group()))
            .toArray();
    int last = extents.length - 1;
    boolean byColumns = description.matches("(?s).*'fortran_order':\\s*True.*");
    if (!matrices && (last < 1 || last > 2 || byColumns)) {
      throw new InputException(
          "%s has the shape %s, but must be scans × positions or scans × rows × columns, in C order. Save volumes as NIfTI."
              .formatted(file, Header.describe(extents)));
    }
    if (matrices && last == 2 && extents[0] == extents[1] && extents[1] != extents[2]) {
      // With the scans last it is the same stack, stored the other way round.
      ArrayUtils.reverse(extents);
      byColumns = !byColumns;
    }
    if (matrices && (last < 1 || last > 2 || extents[last] != extents[last - 1])) {
      throw new InputException(
          "%s has the shape %s, which is not square. Give a matrix of nodes × nodes, or a stack of scans × nodes × nodes."
              .formatted(file, Header.describe(extents)));
    }
    int first = matrices ? last - 1 : 1;
    long[] sides = {
      extents[first], first < last ? extents[last] : 1, 1, first > 0 ? extents[0] : 1
    };
    Header header = Header.checked(file, sides, new double[3][4], true, Set.of());
    int frames = header.frameCount();
    var encoding =
        Encoding.unscaled(
            Objects.requireNonNull(TYPES.get(type.group(2))),
            type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    long consumed = start.length() + width + length;
    if (frames == 1 || !byColumns) {
      return new RawImage(header, encoding, content, consumed, consumed);
    }
    try (content) {
      long bytes = (long) frames * header.frameSize() * encoding.type().bytes;
      content.require((double) consumed + (double) bytes);
      Frame all = new Frame(content.next(bytes), encoding).copy();
      return new HeldImage(header, frame -> all.strided(frame, frames));
    }
  }
}

package napa.io.image;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import napa.geometry.Grid;
import napa.geometry.Template;

/** Writes gzipped NIfTI-1, or NIfTI-2 when an extent is too long for that. */
public final class Nifti {

  private static final int CHUNK = 1 << 16;

  /** So many voxels are held at a time, since a grid may be far larger than its mask. */
  private static final int SLAB = 1 << 21;

  private Nifti() {}

  /** Writes one value for each offset of the grid, and closes the stream. */
  public static void write(OutputStream out, Grid grid, double[] values, NiftiType type)
      throws IOException {
    if (values.length != grid.voxelCount()) {
      throw new IllegalArgumentException(
          values.length + " values do not fill " + grid.voxelCount() + " voxels.");
    }
    write(out, grid, (slab, from) -> System.arraycopy(values, from, slab, 0, slab.length), type);
  }

  /** The same in slabs: {@code fill} is given an array, and the offset of its first voxel. */
  public static void write(
      OutputStream out, Grid grid, ObjIntConsumer<double[]> fill, NiftiType type)
      throws IOException {
    try (OutputStream gzip = new FastGzip(out)) {
      gzip.write(header(grid, type.stored));
      ByteBuffer chunk = ByteBuffer.allocate(CHUNK).order(ByteOrder.LITTLE_ENDIAN);
      for (long from = 0; from < grid.voxelCount(); from += SLAB) {
        double[] slab = new double[(int) Math.min(SLAB, grid.voxelCount() - from)];
        fill.accept(slab, (int) from);
        for (double value : slab) {
          if (!type.put(chunk, value).hasRemaining()) {
            gzip.write(chunk.array());
            chunk.clear();
          }
        }
      }
      gzip.write(chunk.array(), 0, chunk.position());
    }
  }

  private static byte[] header(Grid grid, DataType type) {
    int[] shape = grid.shape();
    boolean small = Arrays.stream(shape).allMatch(extent -> extent <= Short.MAX_VALUE);
    NiftiLayout layout = small ? NiftiLayout.ONE : NiftiLayout.TWO;
    int dataStart = layout.size + NiftiFormat.EXTENSION_FLAG;
    ByteBuffer header = ByteBuffer.allocate(dataStart).order(ByteOrder.LITTLE_ENDIAN);
    Template.Unit unit = grid.template().unit();
    begin(header, layout, type, dataStart);
    header.put(
        layout.units,
        (byte) (unit == Template.Unit.UNKNOWN ? Template.Unit.MILLIMETRE : unit).ordinal());
    layout.putExtents(header, 3, shape[0], shape[1], shape[2], 1, 1, 1, 1);
    place(header, layout, grid.readIn(Template.Unit.UNKNOWN));
    return header.array();
  }

  /** The fields that say how unscaled values are stored. */
  static void begin(ByteBuffer header, NiftiLayout layout, DataType type, int dataStart) {
    boolean small = layout == NiftiLayout.ONE;
    header
        .putInt(0, layout.size)
        .put(layout.magic, (small ? "n+1\0" : "n+2\0\r\n\032\n").getBytes(US_ASCII));
    header
        .putShort(layout.type, (short) type.code)
        .putShort(layout.type + 2, (short) (Byte.SIZE * type.bytes));
    if (small) {
      header.putFloat(layout.dataStart, (float) dataStart);
    } else {
      header.putLong(layout.dataStart, dataStart);
    }
    layout.putReals(header, layout.scaling, 0, 1, 0);
    layout.putReals(header, layout.steps, 0, 1, 1, 1, 1, 1, 1, 1, 1);
  }

  private static void place(ByteBuffer header, NiftiLayout layout, Grid grid) {
    layout.putCode(header, layout.formCodes, 1, grid.template().sformCode());
    for (int axis = 0; axis < 3; axis++) {
      layout.putReals(header, layout.steps, axis + 1, grid.voxelSize(axis));
      layout.putReals(header, layout.sform, 4 * axis, grid.affine()[axis]);
    }
    Optional<Qform> qform = Qform.of(grid);
    if (qform.isPresent()) {
      layout.putCode(header, layout.formCodes, 0, grid.template().qformCode());
      layout.putReals(header, layout.steps, 0, qform.get().handedness());
      layout.putReals(header, layout.qform, 0, qform.get().quaternion());
      layout.putReals(header, layout.qform, 3, qform.get().shift());
    }
  }

  private static final class FastGzip extends GZIPOutputStream {
    FastGzip(OutputStream out) throws IOException {
      super(out, CHUNK);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}

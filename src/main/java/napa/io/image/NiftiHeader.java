package napa.io.image;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import napa.error.InputException;
import napa.geometry.Template;

/** Interprets a NIfTI-1 or NIfTI-2 header, and the fields that Analyze 7.5 has in common. */
record NiftiHeader(String file, NiftiLayout layout, ByteBuffer bytes) {
  /** A quaternion in single precision can misplace a far corner by a tenth of a voxel. */
  private static final double DISAGREEMENT_IN_VOXELS = 0.25;

  /** Where FreeSurfer puts a vertex count that is too large for an extent. */
  private static final int LONG_EXTENT = 144;

  private static final double LARGEST_VOXEL_IN_METRES = 0.05;

  static NiftiHeader read(Content content) throws IOException {
    int first = content.next(Integer.BYTES).getInt();
    for (NiftiLayout layout : NiftiLayout.values()) {
      if (first == layout.size || Integer.reverseBytes(first) == layout.size) {
        ByteBuffer bytes = ByteBuffer.allocate(layout.size).putInt(first);
        bytes.put(content.next(bytes.remaining()));
        bytes.order(first == layout.size ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        return new NiftiHeader(content.file(), layout, bytes);
      }
    }
    throw Refusals.damaged(content.file(), "it does not begin with a NIfTI or Analyze header");
  }

  boolean isNifti() {
    String magic = US_ASCII.decode(bytes.slice(layout.magic, 4)).toString();
    return List.of("n+1\0", "ni1\0", "n+2\0", "ni2\0").contains(magic);
  }

  boolean isCifti() {
    int intent = layout.code(bytes, layout.intent, 0);
    return intent >= 3000 && intent < 3100;
  }

  Header header() {
    long[] extents = extents();
    int qformCode = layout.code(bytes, layout.formCodes, 0);
    int sformCode = layout.code(bytes, layout.formCodes, 1);
    boolean hasQform = qformCode > 0;
    boolean hasSform = sformCode > 0;
    if (!hasSform && !hasQform) {
      double[][] guess = Affines.radiological(voxelSizes(), Affines.centre(extents));
      return placed(
          extents,
          guess,
          Template.UNKNOWN.sformCode(),
          Template.UNKNOWN.qformCode(),
          Set.of(Caveat.NO_ORIENTATION));
    }
    double[][] affine = hasSform ? sform() : qform();
    double gap = hasQform ? Affines.gap(affine, qform(), Limits.shape(file, extents)) : 0;
    boolean agree = gap <= DISAGREEMENT_IN_VOXELS * Affines.smallestStep(affine);
    return placed(
        extents,
        affine,
        hasSform ? sformCode : qformCode,
        hasQform && agree ? qformCode : sformCode,
        agree ? Set.of() : Set.of(Caveat.FORMS_DISAGREE));
  }

  private Header placed(
      long[] extents, double[][] affine, int sformCode, int qformCode, Set<Caveat> caveats) {
    int code = layout == NiftiLayout.ONE ? bytes.get(layout.units) : bytes.getInt(layout.units);
    Template.Unit[] units = Template.Unit.values();
    Template.Unit unit = units[(code & 7) < units.length ? code & 7 : 0];
    Set<Caveat> all = new TreeSet<>(caveats);
    if (unit == Template.Unit.METRE && Affines.smallestStep(affine) >= LARGEST_VOXEL_IN_METRES) {
      unit = Template.Unit.MILLIMETRE;
      all.add(Caveat.NOT_METRES);
    }
    return Header.checked(file, extents, affine, false, all)
        .in(new Template(unit, sformCode, qformCode));
  }

  Encoding encoding() {
    double[] scaling = layout.reals(bytes, layout.scaling, 0, 2);
    if (scaling[0] == 0 || !Double.isFinite(scaling[0])) {
      return Encoding.unscaled(type(), bytes.order());
    }
    double intercept = Double.isFinite(scaling[1]) ? scaling[1] : 0;
    return new Encoding(type(), bytes.order(), scaling[0], intercept);
  }

  /** The offset of the first voxel, which is {@code earliest} when the header gives less. */
  long dataStart(int earliest) {
    double start =
        layout == NiftiLayout.ONE
            ? bytes.getFloat(layout.dataStart)
            : (double) bytes.getLong(layout.dataStart);
    if (!(start >= 0 && start == Math.rint(start))) {
      throw Refusals.damaged(file, "its header puts the first voxel at byte " + start);
    }
    return Math.max(earliest, (long) start);
  }

  long[] extents() {
    long axes = layout.extent(bytes, 0);
    if (axes < 1 || axes > 7) {
      throw Refusals.damaged(file, "its header gives " + axes + " dimensions");
    }
    long[] extents = new long[(int) axes];
    Arrays.setAll(extents, axis -> layout.extent(bytes, axis + 1));
    // Old programs declare further axes, and leave them at 0.
    Arrays.setAll(extents, axis -> axis >= 3 && extents[axis] == 0 ? 1 : extents[axis]);
    if (layout == NiftiLayout.ONE && extents[0] == -1 && bytes.getInt(LONG_EXTENT) > 0) {
      extents[0] = bytes.getInt(LONG_EXTENT);
    }
    return extents;
  }

  double[] voxelSizes() {
    return Arrays.stream(layout.reals(bytes, layout.steps, 1, 3))
        .map(size -> size == 0 ? 1 : Math.abs(size))
        .toArray();
  }

  private DataType type() {
    int code = bytes.getShort(layout.type);
    DataType type = DataType.withCode(code).orElseThrow(() -> unknownType(code));
    int bits = bytes.getShort(layout.type + 2);
    if (bits != 0 && bits != Byte.SIZE * type.bytes) {
      throw Refusals.damaged(file, "its header gives " + bits + " bits to a value of type " + type);
    }
    return type;
  }

  private InputException unknownType(int code) {
    return switch (code) {
      case 32, 1792, 2048 -> Refusals.unsupported(file, "complex");
      case 128 -> Refusals.unsupported(file, "RGB");
      case 2304 -> Refusals.unsupported(file, "RGBA");
      case 1, 1536 ->
          new InputException(
              "%s holds %s-bit values, whose layout depends on the machine. Save it as float32."
                  .formatted(file, code == 1 ? 1 : 128));
      default -> Refusals.damaged(file, "its header gives the unknown data type " + code);
    };
  }

  private double[][] sform() {
    double[][] rows = new double[3][];
    Arrays.setAll(rows, row -> layout.reals(bytes, layout.sform, 4 * row, 4));
    return rows;
  }

  private double[][] qform() {
    return new Qform(
            layout.reals(bytes, layout.qform, 0, 3),
            layout.reals(bytes, layout.qform, 3, 3),
            voxelSizes(),
            layout.reals(bytes, layout.steps, 0, 1)[0] < 0 ? -1 : 1)
        .affine();
  }
}

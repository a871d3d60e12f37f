package napa.io.image;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.Set;

/** Interprets an Analyze 7.5 header, with the origin and the scale that SPM keeps in it. */
record AnalyzeHeader(NiftiHeader shared) {
  private static final int CALIBRATED_MAX = 124;
  private static final int CALIBRATED_MIN = 128;
  private static final int STORED_MAX = 140;
  private static final int STORED_MIN = 144;
  private static final int ORIGIN = 253;

  /** An affine from elsewhere, if there is one, wins over the header's. */
  Header header(Optional<double[][]> placed) {
    long[] extents = shared.extents();
    double[][] affine =
        placed.orElseGet(() -> Affines.radiological(shared.voxelSizes(), origin(extents)));
    return Header.checked(shared.file(), extents, affine, false, Set.of());
  }

  /** Without a scale factor, SPM maps the stored range onto the calibrated one. */
  Encoding encoding() {
    Encoding plain = shared.encoding();
    ByteBuffer bytes = shared.bytes();
    float factor = bytes.getFloat(shared.layout().scaling);
    double calibrated = (double) bytes.getFloat(CALIBRATED_MAX) - bytes.getFloat(CALIBRATED_MIN);
    double slope = calibrated / ((double) bytes.getInt(STORED_MAX) - bytes.getInt(STORED_MIN));
    if (isScale(factor) || !isScale(slope)) {
      return plain;
    }
    double intercept = bytes.getFloat(CALIBRATED_MIN) - slope * bytes.getInt(STORED_MIN);
    return new Encoding(plain.type(), plain.order(), slope, intercept);
  }

  /** SPM counts from 1. An origin that is unset or far outside the image means the centre. */
  private double[] origin(long[] extents) {
    double[] origin = new double[3];
    boolean set = false;
    boolean near = true;
    for (int axis = 0; axis < 3; axis++) {
      int index = shared.bytes().getShort(ORIGIN + Short.BYTES * axis);
      long extent = axis < extents.length ? extents[axis] : 1;
      set = set || index != 0;
      near = near && index > -extent && index < 2 * extent;
      origin[axis] = index - 1;
    }
    return set && near ? origin : Affines.centre(extents);
  }

  private static boolean isScale(double slope) {
    return slope != 0 && Double.isFinite(slope);
  }
}

package napa.io.image;

import java.nio.ByteBuffer;

/** Where the fields lie in the two NIfTI headers. Analyze 7.5 shares most of the first. */
enum NiftiLayout {
  ONE(348, 344, 70, 40, 76, 108, 112, 252, 256, 280, 123, 68),
  TWO(540, 4, 12, 16, 104, 168, 176, 344, 352, 400, 500, 504);

  final int size;
  final int magic;

  /** The data type, then the bits of one value: two bytes each. */
  final int type;

  /** The number of axes, then the extent of each. */
  final int extents;

  /** The handedness, then the step along each axis. */
  final int steps;

  final int dataStart;

  /** The slope, then the intercept. */
  final int scaling;

  /** The qform's code, then the sform's. */
  final int formCodes;

  /** The quaternion, then the shift. */
  final int qform;

  final int sform;
  final int units;
  final int intent;

  NiftiLayout(
      int size,
      int magic,
      int type,
      int extents,
      int steps,
      int dataStart,
      int scaling,
      int formCodes,
      int qform,
      int sform,
      int units,
      int intent) {
    this.size = size;
    this.magic = magic;
    this.type = type;
    this.extents = extents;
    this.steps = steps;
    this.dataStart = dataStart;
    this.scaling = scaling;
    this.formCodes = formCodes;
    this.qform = qform;
    this.sform = sform;
    this.units = units;
    this.intent = intent;
  }

  long extent(ByteBuffer header, int index) {
    return this == ONE ? header.getShort(extents + 2 * index) : header.getLong(extents + 8 * index);
  }

  int code(ByteBuffer header, int field, int index) {
    return this == ONE ? header.getShort(field + 2 * index) : header.getInt(field + 4 * index);
  }

  double[] reals(ByteBuffer header, int field, int from, int count) {
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      int index = from + i;
      values[i] =
          this == ONE ? header.getFloat(field + 4 * index) : header.getDouble(field + 8 * index);
    }
    return values;
  }

  void putExtents(ByteBuffer header, int... values) {
    for (int i = 0; i < values.length; i++) {
      if (this == ONE) {
        header.putShort(extents + 2 * i, (short) values[i]);
      } else {
        header.putLong(extents + 8 * i, values[i]);
      }
    }
  }

  void putCode(ByteBuffer header, int field, int index, int code) {
    if (this == ONE) {
      header.putShort(field + 2 * index, (short) code);
    } else {
      header.putInt(field + 4 * index, code);
    }
  }

  void putReals(ByteBuffer header, int field, int from, double... values) {
    for (int i = 0; i < values.length; i++) {
      if (this == ONE) {
        header.putFloat(field + 4 * (from + i), (float) values[i]);
      } else {
        header.putDouble(field + 8 * (from + i), values[i]);
      }
    }
  }
}

package napa.io.image;

import java.nio.ByteBuffer;

/** The number types in which images are written. */
public enum NiftiType {
  FLOAT32(DataType.FLOAT32),
  FLOAT64(DataType.FLOAT64),
  /** Floats in which NaN is written as 0, which viewers leave clear. */
  OVERLAY(DataType.FLOAT32),

  /** For whole numbers from −32768 to 32767. NaN is written as 0. */
  INT16(DataType.INT16);

  final DataType stored;

  NiftiType(DataType stored) {
    this.stored = stored;
  }

  ByteBuffer put(ByteBuffer bytes, double value) {
    return switch (this) {
      case FLOAT32 -> bytes.putFloat((float) value);
      case OVERLAY -> bytes.putFloat(Double.isNaN(value) ? 0 : (float) value);
      case FLOAT64 -> bytes.putDouble(value);
      case INT16 -> {
        if ((short) value != value && !Double.isNaN(value)) {
          throw new IllegalArgumentException(value + " does not fit a 16-bit integer.");
        }
        yield bytes.putShort((short) value);
      }
    };
  }
}

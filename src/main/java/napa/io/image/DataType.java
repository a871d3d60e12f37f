package napa.io.image;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/** The ways in which files store a real number, with their NIfTI codes. */
enum DataType {
  UINT8(2, 1),
  INT8(256, 1),
  INT16(4, 2),
  UINT16(512, 2),
  INT32(8, 4),
  UINT32(768, 4),
  INT64(1024, 8),
  UINT64(1280, 8),
  FLOAT32(16, 4),
  FLOAT64(64, 8);

  final int code;
  final int bytes;

  DataType(int code, int bytes) {
    this.code = code;
    this.bytes = bytes;
  }

  static Optional<DataType> withCode(int code) {
    return Arrays.stream(values()).filter(type -> type.code == code).findFirst();
  }

  double get(ByteBuffer data, int index) {
    int at = index * bytes;
    return switch (this) {
      case UINT8 -> Byte.toUnsignedInt(data.get(at));
      case INT8 -> data.get(at);
      case INT16 -> data.getShort(at);
      case UINT16 -> data.getChar(at);
      case INT32 -> data.getInt(at);
      case UINT32 -> (double) Integer.toUnsignedLong(data.getInt(at));
      case INT64 -> (double) data.getLong(at);
      case UINT64 -> unsigned(data.getLong(at));
      case FLOAT32 -> data.getFloat(at);
      case FLOAT64 -> data.getDouble(at);
    };
  }

  /** Halves a value with the top bit set, keeping its lowest bit so that it rounds correctly. */
  private static double unsigned(long value) {
    return value >= 0 ? (double) value : 2 * (double) ((value >>> 1) | (value & 1));
  }
}

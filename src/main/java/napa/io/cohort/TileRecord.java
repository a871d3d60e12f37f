package napa.io.cohort;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * One scan's values in one tile, in the order of the tile's locations. NaN is missing, and so is
 * every value of a record that is absent.
 *
 * @param scan an index into {@link CohortSource#scans}
 * @param values a byte that names the narrowest layout that loses nothing, then little-endian
 *     numbers: one double for a constant tile, floats, or doubles
 */
@DefaultSerializer(JavaSerializer.class)
public record TileRecord(int tile, int scan, byte[] values) implements Serializable {
  private static final byte CONSTANT = 0;
  private static final byte FLOATS = 1;
  private static final byte DOUBLES = 2;

  public static TileRecord of(int tile, int scan, double[] values) {
    boolean constant = true;
    boolean narrow = true;
    for (double value : values) {
      constant = constant && Double.compare(value, values[0]) == 0;
      narrow = narrow && ((float) value == value || Double.isNaN(value));
    }
    int size = constant ? Double.BYTES : values.length * (narrow ? Float.BYTES : Double.BYTES);
    ByteBuffer bytes = ByteBuffer.allocate(1 + size);
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    if (constant) {
      bytes.put(CONSTANT).putDouble(values[0]);
    } else if (narrow) {
      bytes.put(FLOATS);
      for (int i = 0; i < values.length; i++) {
        bytes.putFloat(1 + i * Float.BYTES, (float) values[i]);
      }
    } else {
      bytes.put(DOUBLES).asDoubleBuffer().put(values);
    }
    return new TileRecord(tile, scan, bytes.array());
  }

  /** Fills {@code into} with the values from position {@code from} on. */
  public void read(int from, double[] into) {
    ByteBuffer bytes = ByteBuffer.wrap(values).order(ByteOrder.LITTLE_ENDIAN).position(1);
    switch (values[0]) {
      case CONSTANT -> Arrays.fill(into, bytes.getDouble());
      case FLOATS -> {
        for (int i = 0; i < into.length; i++) {
          into[i] = bytes.getFloat(1 + (from + i) * Float.BYTES);
        }
      }
      default -> bytes.asDoubleBuffer().get(from, into);
    }
  }
}

package napa.io.cohort;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.geometry.Tiling;
import napa.math.Vectors;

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

  /** Floats are copied out in bulk, so many at a time. */
  private static final int CHUNK = 128;

  public static TileRecord of(int tile, int scan, double[] values) {
    float[] floats = new float[values.length];
    boolean constant = true;
    boolean narrow = true;
    for (int i = 0; i < values.length; i++) {
      floats[i] = (float) values[i];
      narrow &= floats[i] == values[i] || Double.isNaN(values[i]);
    }
    for (int i = 1; constant && i < values.length; i++) {
      constant = Double.compare(values[i], values[0]) == 0;
    }
    int size = constant ? Double.BYTES : values.length * (narrow ? Float.BYTES : Double.BYTES);
    ByteBuffer bytes = ByteBuffer.allocate(1 + size);
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    if (constant) {
      bytes.put(CONSTANT).putDouble(values[0]);
    } else if (narrow) {
      bytes.put(FLOATS).asFloatBuffer().put(floats);
    } else {
      bytes.put(DOUBLES).asDoubleBuffer().put(values);
    }
    return new TileRecord(tile, scan, bytes.array());
  }

  /** One for every tile, from a value for each location of the domain. */
  public static List<TileRecord> ofAll(Tiling tiling, int scan, double[] values) {
    return IntStream.range(0, tiling.tileCount())
        .mapToObj(tile -> of(tile, scan, Vectors.select(values, tiling.locations(tile))))
        .toList();
  }

  /** Fills {@code into} with the values from position {@code from} on. */
  public void read(int from, double[] into) {
    ByteBuffer bytes = ByteBuffer.wrap(values).order(ByteOrder.LITTLE_ENDIAN).position(1);
    switch (values[0]) {
      case CONSTANT -> Arrays.fill(into, bytes.getDouble());
      case FLOATS -> {
        float[] floats = new float[Math.min(into.length, CHUNK)];
        for (int done = 0; done < into.length; done += CHUNK) {
          int count = Math.min(CHUNK, into.length - done);
          bytes.asFloatBuffer().get(from + done, floats, 0, count);
          for (int i = 0; i < count; i++) {
            into[done + i] = floats[i];
          }
        }
      }
      default -> bytes.asDoubleBuffer().get(from, into);
    }
  }
}

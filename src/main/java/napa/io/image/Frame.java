package napa.io.image;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** One volume, or one value for each vertex, as stored. A value that is not finite reads as NaN. */
public final class Frame {
  private final ByteBuffer data;
  private final Encoding encoding;

  Frame(ByteBuffer data, Encoding encoding) {
    this.data = data.slice().order(encoding.order());
    this.encoding = encoding;
  }

  public int size() {
    return data.limit() / encoding.type().bytes;
  }

  public double get(int offset) {
    return scaled(encoding.type().get(data, offset));
  }

  /** Decodes only the values at the given offsets. */
  public void gather(int[] offsets, double[] into) {
    // The usual type has a loop of its own, which keeps the choice of type out of it.
    if (encoding.type() == DataType.FLOAT32) {
      for (int i = 0; i < offsets.length; i++) {
        into[i] = scaled(data.getFloat(offsets[i] * Float.BYTES));
      }
    } else {
      for (int i = 0; i < offsets.length; i++) {
        into[i] = get(offsets[i]);
      }
    }
  }

  /** One that stays valid when its image moves on. */
  Frame copy() {
    return new Frame(ByteBuffer.allocate(data.limit()).put(data.duplicate()).flip(), encoding);
  }

  Frame part(int from, int count) {
    int width = encoding.type().bytes;
    return new Frame(data.slice(from * width, count * width), encoding);
  }

  /** Every so many of its values, from one on. */
  Frame strided(int first, int step) {
    int width = encoding.type().bytes;
    byte[] picked = new byte[size() / step * width];
    for (int i = 0; i < size() / step; i++) {
      data.get((first + i * step) * width, picked, i * width, width);
    }
    return new Frame(ByteBuffer.wrap(picked), encoding);
  }

  public double[] values() {
    double[] values = new double[size()];
    if (encoding.type() == DataType.FLOAT32) {
      for (int i = 0; i < values.length; i++) {
        values[i] = scaled(data.getFloat(i * Float.BYTES));
      }
    } else {
      Arrays.setAll(values, this::get);
    }
    return values;
  }

  private double scaled(double stored) {
    double value = stored * encoding.slope() + encoding.intercept();
    return Double.isFinite(value) ? value : Double.NaN;
  }
}

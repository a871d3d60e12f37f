package napa.io.image;

import java.nio.ByteBuffer;
import java.util.function.IntFunction;

/** An image that is in memory whole. */
final class HeldImage implements Image {
  private final Header header;
  private final IntFunction<Frame> frames;
  private int read;

  HeldImage(Header header, IntFunction<Frame> frames) {
    this.header = header;
    this.frames = frames;
  }

  static Image of(String file, int[] values, Contents contents) {
    ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * values.length);
    bytes.asIntBuffer().put(values);
    return new HeldImage(
        Header.ofVertices(file, values.length, 1, contents),
        only -> new Frame(bytes, Encoding.unscaled(DataType.INT32, bytes.order())));
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Frame next() {
    return frames.apply(read++);
  }

  @Override
  public void close() {}
}

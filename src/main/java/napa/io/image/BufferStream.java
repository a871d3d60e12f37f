package napa.io.image;

import java.io.InputStream;
import java.nio.ByteBuffer;

/** A stream over bytes in memory, which can also hand them out without a copy. */
final class BufferStream extends InputStream {
  private final ByteBuffer bytes;

  BufferStream(ByteBuffer bytes) {
    this.bytes = bytes;
  }

  /** The next bytes, fewer than asked for only at the end. */
  ByteBuffer take(int count) {
    ByteBuffer taken = bytes.slice(bytes.position(), Math.min(count, bytes.remaining()));
    bytes.position(bytes.position() + taken.limit());
    return taken;
  }

  @Override
  public int read() {
    return bytes.hasRemaining() ? Byte.toUnsignedInt(bytes.get()) : -1;
  }

  @Override
  public int read(byte[] into, int from, int count) {
    ByteBuffer taken = take(count);
    taken.get(into, from, taken.limit());
    return taken.limit() == 0 && count > 0 ? -1 : taken.limit();
  }

  @Override
  public int available() {
    return bytes.remaining();
  }
}

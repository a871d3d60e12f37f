package napa.io.image;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;

/**
 * Inflates a whole gzip file at once with libdeflate, which is much faster than zlib.
 *
 * <p>The buffers lie outside the heap, because native code that works on a Java array holds up the
 * garbage collector. They are pooled, so there are as many as files were ever open together.
 */
final class QuickInflater implements AutoCloseable {
  private static final long LARGEST = Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 64);
  private static final int SMALLEST_GZIP_FILE = 18;
  private static final boolean AVAILABLE = libraryLoads();
  private static final Deque<QuickInflater> IDLE = new ConcurrentLinkedDeque<>();

  private final byte[] chunk = new byte[1 << 16];
  private ByteBuffer compressed = ByteBuffer.allocateDirect(0);
  private ByteBuffer inflated = ByteBuffer.allocateDirect(0);

  private QuickInflater() {}

  static boolean takes(long fileLength) {
    return AVAILABLE && fileLength >= SMALLEST_GZIP_FILE && fileLength <= LARGEST;
  }

  static QuickInflater borrow() {
    QuickInflater idle = IDLE.poll();
    return idle == null ? new QuickInflater() : idle;
  }

  /** Reads the whole file, and returns its bytes as they are stored. */
  ByteBuffer load(InputStream file, int length) throws IOException {
    compressed = withRoom(compressed, length);
    while (compressed.hasRemaining()) {
      int count = file.read(chunk, 0, Math.min(chunk.length, compressed.remaining()));
      if (count < 0) {
        throw new EOFException();
      }
      compressed.put(chunk, 0, count);
    }
    return compressed.flip().duplicate();
  }

  /** The loaded file's content; nothing when it is large, has several members or is damaged. */
  Optional<ByteBuffer> inflate() {
    int length = compressed.limit();
    int size = compressed.getInt(length - Integer.BYTES);
    if (size <= 0 || size > Math.min(LARGEST, length * Content.BEST_COMPRESSION)) {
      return Optional.empty();
    }
    inflated = withRoom(inflated, size);
    try (var decompressor = new LibdeflateDecompressor()) {
      var result = decompressor.gzipDecompressEx(compressed.duplicate(), inflated.duplicate());
      boolean whole = result.inputBytesConsumed() == length && result.outputBytesProduced() == size;
      return whole ? Optional.of(inflated.duplicate()) : Optional.empty();
    } catch (LibdeflateException e) {
      return Optional.empty();
    }
  }

  @Override
  public void close() {
    IDLE.push(this);
  }

  private static ByteBuffer withRoom(ByteBuffer buffer, int size) {
    ByteBuffer roomy =
        buffer.capacity() >= size ? buffer : ByteBuffer.allocateDirect(size + size / 8);
    return roomy.order(ByteOrder.LITTLE_ENDIAN).clear().limit(size);
  }

  private static boolean libraryLoads() {
    try {
      new LibdeflateDecompressor().close();
      return true;
    } catch (LinkageError | RuntimeException e) {
      return false;
    }
  }
}

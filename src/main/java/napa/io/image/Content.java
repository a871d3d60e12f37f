package napa.io.image;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** The bytes of one file from first to last, inflated if it is gzipped. */
final class Content implements AutoCloseable {
  /** No deflate stream expands by more than this. */
  static final long BEST_COMPRESSION = 1032;

  private static final int CHUNK = 1 << 16;

  private final String file;
  private InputStream stream;
  private long capacity;
  private boolean streamsGzip;
  private byte[] buffer = new byte[0];
  private @Nullable QuickInflater inflater;

  /** Makes something of a file's content, and takes over the duty to close it. */
  interface Reader<T> {
    T read(Content content) throws IOException;
  }

  /** Reads part of another file in the same folder. */
  interface Beside {
    byte[] read(String name, long offset, int count) throws IOException;
  }

  Beside beside = (name, offset, count) -> new byte[0];

  private Content(String file, InputStream stream) {
    this.file = file;
    this.stream = stream;
  }

  /** Opens a file for a reader, and closes it again if that fails. */
  static <T> T open(Storage storage, Path path, Reader<T> reader) {
    return open(storage, path, true, reader);
  }

  /** The same for a reader that may want only its start, and not the {@code whole}. */
  static <T> T open(Storage storage, Path path, boolean whole, Reader<T> reader) {
    String file = Storage.display(path);
    Content content = null;
    try {
      content = new Content(file, new BufferedInputStream(storage.open(path)));
      content.beside =
          (name, offset, count) -> {
            try (InputStream in = storage.open(storage.resolveBeside(path, name))) {
              in.skipNBytes(offset);
              return in.readNBytes(count);
            }
          };
      content.capacity = storage.fileSystem(path).getFileStatus(path).getLen();
      // Bare voxels may begin with any two bytes, gzip's among them.
      if (!Images.name(path).endsWith(".img") && content.startsAsGzip()) {
        content.inflate(whole);
      }
      T result = reader.read(content);
      content = null;
      return result;
    } catch (IOException e) {
      throw Refusals.of(file, e);
    } finally {
      if (content != null) {
        content.close();
      }
    }
  }

  /** The name for messages. */
  String file() {
    return file;
  }

  InputStream stream() {
    return stream;
  }

  /** Refuses a header that promises more than the whole file can hold. */
  void require(double bytes) {
    if (bytes > capacity) {
      throw Refusals.truncated(
          file,
          "the header promises %s bytes, but the file holds %s%s"
              .formatted((long) bytes, streamsGzip ? "at most " : "", capacity));
    }
  }

  /** The next bytes, which stay valid until the next call or {@link #close}. */
  ByteBuffer next(long count) throws IOException {
    int size = Limits.requireRoom(file, count);
    ByteBuffer bytes = stream instanceof BufferStream memory ? memory.take(size) : fill(size);
    if (bytes.limit() < size) {
      throw new EOFException();
    }
    return bytes;
  }

  boolean isSeekable() {
    return !streamsGzip && inflater == null;
  }

  void skip(long count) throws IOException {
    if (!streamsGzip && count > CHUNK) {
      stream.skipNBytes(count);
      return;
    }
    for (long left = count; left > 0; left -= CHUNK) {
      next(Math.min(left, CHUNK));
    }
  }

  /** Reads on to the end of a gzip stream, where its checksum is. */
  void verify() throws IOException {
    if (streamsGzip) {
      stream.transferTo(OutputStream.nullOutputStream());
    }
  }

  @Override
  public void close() {
    try {
      stream.close();
    } catch (IOException e) {
      throw Refusals.of(file, e);
    } finally {
      if (inflater != null) {
        inflater.close();
        inflater = null;
      }
    }
  }

  private boolean startsAsGzip() throws IOException {
    stream.mark(2);
    int magic = stream.read() | (stream.read() << 8);
    stream.reset();
    return magic == GZIPInputStream.GZIP_MAGIC;
  }

  private void inflate(boolean whole) throws IOException {
    if (whole && QuickInflater.takes(capacity)) {
      inflater = QuickInflater.borrow();
      ByteBuffer compressed = inflater.load(stream, (int) capacity);
      stream.close();
      Optional<ByteBuffer> inflated = inflater.inflate();
      stream = new BufferStream(inflated.orElse(compressed));
      if (inflated.isPresent()) {
        capacity = inflated.get().limit();
        return;
      }
    }
    stream = new GZIPInputStream(stream, CHUNK);
    streamsGzip = true;
    capacity *= BEST_COMPRESSION;
  }

  /** A gzip stream's length is unknown, so its buffer grows only as data really arrives. */
  private ByteBuffer fill(int size) throws IOException {
    int filled = 0;
    while (filled < size) {
      if (filled == buffer.length) {
        long room = streamsGzip ? Math.max(CHUNK, 4L * filled) : capacity;
        buffer = Arrays.copyOf(buffer, (int) Math.min(size, Math.max(room, filled + 1L)));
      }
      int count = stream.read(buffer, filled, Math.min(buffer.length, size) - filled);
      if (count < 0) {
        break;
      }
      filled += count;
    }
    return ByteBuffer.wrap(buffer, 0, filled);
  }
}

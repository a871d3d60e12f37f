package napa.io.image;

/** An open image file, which is read frame by frame so that a stack never lies in memory. */
public interface Image extends AutoCloseable {
  Header header();

  /**
   * The next of the header's frames, valid until the next call or {@link #close}. Reading the last
   * one also checks the file's checksum.
   */
  Frame next();

  /** Whether {@link #skip} costs nothing, so that several tasks can share the frames. */
  default boolean isSeekable() {
    return false;
  }

  /** Passes over so many frames. */
  default void skip(int frames) {
    for (int k = 0; k < frames; k++) {
      next();
    }
  }

  @Override
  void close();
}

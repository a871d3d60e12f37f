package napa.io;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.hadoop.fs.Path;

/**
 * Lets one writer at a time go on, on any file system that shows a file once it is written. Each
 * writer puts a claim into a working folder of its own, and then looks for its rivals' claims. Of
 * two that claim at once, at least one sees the other and steps back, so no atomic step is needed.
 *
 * @param rivals a regular expression for the names of the rivals' folders, which lie beside this
 */
public record Turn(Folders folders, Path folder, String rivals) {
  /** Object stores allow about one change a second to an object, and a claim makes two. */
  static final Duration PAUSE = Duration.ofSeconds(2);

  /** A claim that is not renewed for this long belongs to a writer that was killed. */
  private static final Duration WHERE_RENAMED = Duration.ofSeconds(15);

  private static final Duration WHERE_COPIED = Duration.ofMinutes(5);
  private static final String CLAIM = "turn";
  private static final long NEVER = Long.MIN_VALUE / 2;

  /** Returns once this writer has the turn, which lasts until its claim is deleted or lapses. */
  public void await() throws IOException {
    for (renew(); isContested(); renew()) {
      end();
      try {
        Thread.sleep(
            ThreadLocalRandom.current().nextInt(20, 400)
                + (folders.renames() ? 0 : PAUSE.toMillis()));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("Stopped while waiting for another run.");
      }
    }
  }

  void renew() throws IOException {
    folders.write(new Path(folder, CLAIM), "");
  }

  void end() throws IOException {
    folders.delete(new Path(folder, CLAIM));
  }

  /** Both times come from the file system's clock. */
  private boolean isContested() throws IOException {
    long lasts = (folders.renames() ? WHERE_RENAMED : WHERE_COPIED).toMillis();
    long now = claimTime(folder);
    for (Path other : folders.named(folder.getParent(), rivals)) {
      if (!other.getName().equals(folder.getName()) && Math.abs(now - claimTime(other)) < lasts) {
        return true;
      }
    }
    return now == NEVER;
  }

  private long claimTime(Path owner) throws IOException {
    try {
      return folders.system().getFileStatus(new Path(owner, CLAIM)).getModificationTime();
    } catch (FileNotFoundException e) {
      return NEVER;
    }
  }
}

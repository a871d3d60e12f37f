package napa.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import napa.error.InputException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;

/**
 * Makes results appear whole or not at all. They are written beside their folder and then moved
 * into it; earlier results stay aside until then, so a run that fails or is killed loses nothing.
 */
public final class ResultsFolder {
  /** Fills an empty folder with results. */
  public interface Writer {
    void write(Path folder) throws IOException;
  }

  private interface Work {
    void on(Folders folders, Path out) throws IOException;
  }

  private ResultsFolder() {}

  /** Refuses a folder that {@link #write} would refuse, and changes nothing. */
  public static void check(Storage storage, Path out, boolean overwrite) {
    run(storage, out, (folders, real) -> requireUsable(folders, real, overwrite));
  }

  /**
   * Puts back the earlier results that a killed run had moved aside, if there are any.
   *
   * @param notice runs first in that case, since the killed run's turn may have to lapse
   */
  public static void recover(Storage storage, Path out, Runnable notice) {
    run(storage, out, (folders, real) -> restore(folders, real, notice));
  }

  /** Of two runs that write one folder at the same time, the first to finish wins. */
  public static void write(Storage storage, Path out, boolean overwrite, Writer writer) {
    run(
        storage,
        out,
        (folders, real) -> {
          restore(folders, real, () -> {});
          requireUsable(folders, real, overwrite);
          writeAndPublish(Attempt.begin(folders, real), overwrite, writer);
        });
  }

  /** Marks a folder within fresh results as whole results of its own. */
  public static void seal(Storage storage, Path inner) throws IOException {
    EarlierResults.seal(Folders.around(storage, inner), inner);
  }

  private static void writeAndPublish(Attempt attempt, boolean overwrite, Writer writer)
      throws IOException {
    Folders folders = attempt.folders();
    try {
      folders.system().mkdirs(attempt.fresh());
      writer.write(attempt.fresh());
      EarlierResults.seal(folders, attempt.fresh());
      attempt.turn().await();
      requireIntact(attempt);
      undoOthers(attempt);
      EarlierResults.requireReplaceable(folders, attempt.out(), overwrite);
      attempt.publish();
    } catch (IOException | RuntimeException failure) {
      boolean overtaken = !attempt.isIntact();
      abandon(attempt, failure);
      if (overtaken) {
        throw overtaken(attempt);
      }
      throw failure;
    }
    for (Attempt other : attempt.others()) {
      tidy(other);
    }
    tidy(attempt);
  }

  private static void abandon(Attempt attempt, Exception failure) {
    try {
      attempt.abandon();
    } catch (IOException e) {
      failure.addSuppressed(e);
    }
  }

  private static void tidy(Attempt attempt) {
    try {
      attempt.discard();
    } catch (IOException e) {
      // The results are in place, and the next run will try again.
    }
  }

  private static void restore(Folders folders, Path out, Runnable notice) throws IOException {
    for (Attempt earlier : Attempt.all(folders, out)) {
      if (earlier.wasInterrupted()) {
        notice.run();
        Attempt attempt = Attempt.begin(folders, out);
        try {
          attempt.turn().await();
          undoOthers(attempt);
        } finally {
          attempt.discard();
        }
      }
    }
  }

  private static void undoOthers(Attempt attempt) throws IOException {
    for (Attempt other : attempt.others()) {
      other.undo(attempt);
    }
  }

  private static void requireUsable(Folders folders, Path out, boolean overwrite)
      throws IOException {
    requireWritable(folders, out);
    for (Attempt earlier : Attempt.all(folders, out)) {
      if (earlier.wasInterrupted()) {
        if (!overwrite && folders.isWhole(earlier.old())) {
          throw new InputException(
              ("A run was stopped while it replaced %s; the earlier results are safe in %s."
                      + " Add --overwrite to replace them, or choose another --out.")
                  .formatted(Storage.display(out), Storage.display(earlier.old())));
        }
        return;
      }
    }
    EarlierResults.requireReplaceable(folders, out, overwrite);
  }

  private static void requireWritable(Folders folders, Path out) throws IOException {
    Path nearest = out;
    while (!nearest.isRoot() && !folders.exists(nearest)) {
      nearest = nearest.getParent();
    }
    if (!folders.system().getFileStatus(nearest).isDirectory()) {
      throw new InputException(
          Storage.display(nearest) + " is a file, not a folder. Choose another --out.");
    }
    Path above = nearest.equals(out) ? out.getParent() : nearest;
    if (Folders.isLocal(out) && !Files.isWritable(Folders.local(above))) {
      throw unwritable(above);
    }
  }

  private static void requireIntact(Attempt attempt) throws IOException {
    if (!attempt.isIntact()) {
      throw overtaken(attempt);
    }
  }

  private static InputException overtaken(Attempt attempt) {
    return new InputException(
        "Another run wrote %s at the same time, and its results were kept. Give each its own --out."
            .formatted(Storage.display(attempt.out())));
  }

  private static InputException unwritable(Path folder) {
    return new InputException(
        "Results are prepared beside --out, but %s may not be written. Choose another --out."
            .formatted(Storage.display(folder)));
  }

  private static void run(Storage storage, Path out, Work work) {
    Path real = storage.fileSystem(out).makeQualified(out);
    try {
      // A link is followed, so that the results replace its target and not the link.
      if (Folders.isLocal(real) && Files.exists(Folders.local(real))) {
        real = storage.resolve(Folders.local(real).toRealPath().toString());
      }
      if (real.isRoot()) {
        throw new InputException("--out must name a folder below " + Storage.display(real) + ".");
      }
      work.on(Folders.around(storage, real), real);
    } catch (AccessControlException e) {
      throw unwritable(real.getParent());
    } catch (IOException e) {
      throw new UncheckedIOException(Storage.display(out) + " could not be written: " + e, e);
    }
  }
}

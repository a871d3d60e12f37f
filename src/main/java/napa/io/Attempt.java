package napa.io;

import java.io.IOException;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/**
 * One run's working folder beside the results, {@code NAME.napa-ID}. Its content says how far the
 * run came:
 *
 * <ul>
 *   <li>{@code intact}: no other run has begun to delete it
 *   <li>{@code task-ID}: what one attempt of a task is writing
 *   <li>{@code new}: the results being put together
 *   <li>{@code turn}: this run has the {@link Turn}, and alone may touch the results folder and the
 *       other working folders
 *   <li>{@code moving}: the results folder was found replaceable, and the moves have begun
 *   <li>{@code old}: the earlier results, moved aside
 * </ul>
 */
record Attempt(Folders folders, Path out, Path folder) {
  private static final String INFIX = ".napa-";
  private static final int ID_LENGTH = 12;

  static Attempt begin(Folders folders, Path out) throws IOException {
    String id = UUID.randomUUID().toString().replace("-", "").substring(0, ID_LENGTH);
    Attempt attempt = new Attempt(folders, out, new Path(out + INFIX + id));
    folders.write(attempt.child("intact"), "");
    return attempt;
  }

  static List<Attempt> all(Folders folders, Path out) throws IOException {
    return folders.named(out.getParent(), names(out)).stream()
        .map(folder -> new Attempt(folders, out, folder))
        .toList();
  }

  private static String names(Path out) {
    return Pattern.quote(out.getName() + INFIX) + "[0-9a-f]{" + ID_LENGTH + "}";
  }

  Path fresh() {
    return child("new");
  }

  Path old() {
    return child("old");
  }

  boolean isIntact() throws IOException {
    return folders.exists(child("intact"));
  }

  List<Attempt> others() throws IOException {
    return all(folders, out).stream()
        .filter(other -> !other.folder.getName().equals(folder.getName()))
        .toList();
  }

  Turn turn() {
    return new Turn(folders, folder, names(out));
  }

  /** Moves what the results folder holds aside, and the new results into its place. */
  void publish() throws IOException {
    folders.write(child("moving"), "");
    if (folders.isWhole(out)) {
      folders.move(out, old(), renewals());
    }
    install(fresh(), this);
  }

  /** Whether the moves were stopped halfway, and the results folder holds nothing else. */
  boolean wasInterrupted() throws IOException {
    if (!folders.exists(child("moving")) || !folders.isWhole(fresh()) || folders.isWhole(out)) {
      return false;
    }
    List<String> remains = folders.files(out);
    return folders.renames()
        ? remains.isEmpty()
        : EarlierResults.unlisted(folders, remains, List.of(fresh(), old())).isEmpty();
  }

  /** Puts the results folder back as it was before the moves, during the turn of {@code holder}. */
  void undo(Attempt holder) throws IOException {
    if (wasInterrupted()) {
      folders.clear(out);
      if (folders.isWhole(old())) {
        install(old(), holder);
      }
      folders.delete(child("moving"));
    }
  }

  /** Ends a failed run. Its folder stays for as long as it has the only copy of earlier results. */
  void abandon() throws IOException {
    undo(this);
    // A run that slept through its turn may have moved results aside after losing its own.
    if (folders.isWhole(old()) && folders.files(out).isEmpty()) {
      install(old(), this);
    }
    if (folders.isWhole(old()) && !folders.isWhole(out)) {
      turn().end();
    } else {
      discard();
    }
  }

  void discard() throws IOException {
    // A run that is still writing here must learn that its results are no longer whole, even if
    // it wrote its mark only while the folder was being deleted.
    folders.delete(child("intact"));
    try {
      folders.delete(child("moving"));
      folders.delete(folder);
    } finally {
      folders.delete(child("intact"));
    }
  }

  private void install(Path results, Attempt holder) throws IOException {
    if (folders.exists(out) && folders.files(out).isEmpty()) {
      folders.clear(out);
    }
    folders.move(results, out, holder.renewals());
  }

  private Folders.Progress renewals() {
    long[] last = {System.nanoTime()};
    return () -> {
      if (System.nanoTime() - last[0] > Turn.PAUSE.toNanos()) {
        turn().renew();
        last[0] = System.nanoTime();
      }
    };
  }

  private Path child(String name) {
    return new Path(folder, name);
  }
}

package napa.io.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import napa.error.InputException;
import napa.io.Folders;
import napa.io.Storage;
import napa.io.Turn;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * A store's folder, and how it passes from one snapshot to the next.
 *
 * <p>A writer that has read snapshot n fills a batch folder of its own, numbered n + 1, and then
 * publishes its manifest under that number, in its {@link Turn} among the writers of that number.
 * The first wins, and the others start again. So a file in a batch up to the newest number is
 * either named by the newest manifest or never will be, and anyone may delete it, claims to a turn
 * included. Older manifests are emptied, not deleted, so that a slow writer cannot win a number a
 * second time.
 */
record Snapshots(Disk disk, Path root) implements Serializable {
  static final String RESTORE = "Restore the store from a backup, or add the cohort to a new one.";

  private static final int MOST_ATTEMPTS = 10;

  /** Works out the next snapshot, or none if nothing changes. New files go into the batch. */
  interface Change {
    Optional<Manifest> apply(Manifest base, String batch) throws IOException;
  }

  static Snapshots at(Storage storage, String folder) {
    return new Snapshots(new Disk(storage), storage.resolve(folder));
  }

  String name() {
    return Storage.display(root);
  }

  /** Refuses a folder that no writer has begun to make a store of. */
  void requireStore() throws IOException {
    if (folders().children(root).stream().noneMatch(Snapshots::isOwn)) {
      throw new InputException(
          name() + " is not a cohort store. Check --store, or make one with 'napa cohort add'.");
    }
  }

  void requireStoreOrRoom() throws IOException {
    List<FileStatus> children = folders().children(root);
    boolean foreign =
        children.stream()
            .anyMatch(
                child -> !isOwn(child) && !child.getPath().getName().matches("\\..*|lost\\+found"));
    if (foreign && newestNumber() == 0) {
      throw new InputException(
          name() + " is neither a cohort store nor an empty folder. Give --store a new folder.");
    }
  }

  Manifest newest() throws IOException {
    while (true) {
      long number = newestNumber();
      try {
        return number == 0 ? beforeTheFirst() : manifest(number);
      } catch (IOException | InputException failure) {
        if (newestNumber() == number) {
          throw failure;
        }
      }
    }
  }

  /** Makes a change, whole or not at all, and deletes what the store no longer needs. */
  Manifest change(Change change) throws IOException {
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      Manifest base = newest();
      String batch = StoreLayout.newBatchName(base.number() + 1);
      Path draft = inBatches(StoreLayout.newFileName(batch, "draft"));
      Optional<Manifest> next;
      try {
        next = change.apply(base, batch);
        if (next.isPresent()) {
          disk.write(draft, StoreLayout.encode(next.get()));
        }
      } catch (Exception failure) { // Spark throws checked exceptions that it does not declare.
        sweep(inBatches(batch), Set.of());
        if (newestNumber() == base.number()) {
          if (base.number() == 0) {
            // What is left would pass for an empty store.
            disk.deleteIfEmpty(new Path(root, StoreLayout.BATCHES));
          }
          throw failure;
        }
        continue; // The winner has deleted files that this attempt was using.
      }
      if (next.isEmpty()) {
        sweep(inBatches(batch), Set.of());
        sweep(base);
        return base;
      }
      if (publish(draft, next.get().number())) {
        sweep(next.get());
        return next.get();
      }
      sweep(newest());
    }
    throw new IOException(
        "Other writers kept changing " + name() + ", so this change was not made. Try again.");
  }

  /** Whether a writer, alive or not, has begun a later snapshot than this. */
  boolean hasBatchAfter(long number) throws IOException {
    return folders().children(new Path(root, StoreLayout.BATCHES)).stream()
        .anyMatch(batch -> StoreLayout.batchNumber(batch.getPath().getName()).orElse(0) > number);
  }

  StoredFile write(String batch, String ending, byte[] bytes) throws IOException {
    StoredFile file =
        new StoredFile(StoreLayout.newFileName(batch, ending), StoreLayout.checksum(bytes));
    disk.write(inBatches(file.name()), bytes);
    return file;
  }

  /** A file of a snapshot, exactly as it was written. {@code remedy} is for one that is not. */
  byte[] read(StoredFile file, long snapshot, String remedy) throws IOException {
    Path path = inBatches(file.name());
    String fault = "its checksum is wrong";
    try {
      byte[] bytes = disk.read(path);
      if (StoreLayout.checksum(bytes) == file.checksum()) {
        return bytes;
      }
    } catch (FileNotFoundException | NoSuchFileException e) {
      if (newestNumber() != snapshot) {
        throw new InputException(
            "Subjects of %s were removed or replaced while it was being read. Run again."
                .formatted(name()));
      }
      fault = "it is missing or cannot be read";
    }
    throw damaged(path, fault, remedy);
  }

  /** If the call fails, nobody knows whether it took effect, so the batch must stay. */
  private boolean publish(Path draft, long number) throws IOException {
    try {
      new Turn(folders(), draft.getParent(), "0*" + number + "-.*").await();
    } catch (IOException failure) {
      if (newestNumber() < number) {
        throw failure;
      }
      return false; // The winner was deleting this batch.
    }
    try {
      if (disk.publish(draft, snapshot(number))) {
        return true;
      }
    } catch (FileNotFoundException sweptByTheWinner) {
      // Checked below.
    }
    if (newestNumber() < number) {
      throw new IOException(Storage.display(snapshot(number)) + " could not be written.");
    }
    return false;
  }

  private Manifest beforeTheFirst() throws IOException {
    if (hasBatchAfter(1)) {
      throw damaged(root, "its snapshots are missing", RESTORE);
    }
    return Manifest.empty();
  }

  private Manifest manifest(long number) throws IOException {
    Path path = snapshot(number);
    byte[] bytes = disk.read(path);
    Manifest manifest;
    try {
      manifest = StoreLayout.decodeManifest(bytes, Storage.display(path));
    } catch (IOException e) {
      throw damaged(path, "it is empty, cut short or altered", RESTORE);
    }
    if (manifest.number() != number) {
      throw damaged(path, "it holds snapshot " + manifest.number(), RESTORE);
    }
    return manifest;
  }

  private long newestNumber() throws IOException {
    return folders().children(new Path(root, StoreLayout.SNAPSHOTS)).stream()
        .flatMapToLong(file -> StoreLayout.snapshotNumber(file.getPath().getName()).stream())
        .max()
        .orElse(0);
  }

  private void sweep(Manifest current) throws IOException {
    for (FileStatus file : folders().children(new Path(root, StoreLayout.SNAPSHOTS))) {
      long number = StoreLayout.snapshotNumber(file.getPath().getName()).orElse(Long.MAX_VALUE);
      if (number < current.number() && file.getLen() > 0) {
        disk.empty(file.getPath());
      }
    }
    Set<String> needed = current.fileNames();
    for (FileStatus batch : folders().children(new Path(root, StoreLayout.BATCHES))) {
      long number = StoreLayout.batchNumber(batch.getPath().getName()).orElse(Long.MAX_VALUE);
      if (number <= current.number()) {
        sweep(batch.getPath(), needed);
      }
    }
  }

  private void sweep(Path batch, Set<String> needed) throws IOException {
    boolean empty = true;
    for (FileStatus file : folders().children(batch)) {
      if (needed.contains(batch.getName() + "/" + file.getPath().getName())) {
        empty = false;
      } else {
        folders().delete(file.getPath());
      }
    }
    if (empty) {
      disk.deleteIfEmpty(batch);
    }
  }

  private Folders folders() {
    return Folders.of(disk.storage(), root);
  }

  private Path snapshot(long number) {
    return new Path(new Path(root, StoreLayout.SNAPSHOTS), StoreLayout.snapshotName(number));
  }

  private Path inBatches(String name) {
    return new Path(new Path(root, StoreLayout.BATCHES), name);
  }

  private static boolean isOwn(FileStatus child) {
    return child.isDirectory()
        && List.of(StoreLayout.SNAPSHOTS, StoreLayout.BATCHES).contains(child.getPath().getName());
  }

  private static InputException damaged(Path file, String fault, String remedy) {
    return new InputException(Storage.display(file) + " is damaged: " + fault + ". " + remedy);
  }
}

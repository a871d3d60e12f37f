package napa.io.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;
import static napa.io.Folders.isLocal;
import static napa.io.Folders.local;

import java.io.IOException;
import java.io.Serializable;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import napa.io.Folders;
import napa.io.Storage;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;

/** The few file operations that a store's guarantees rest on, on each kind of file system. */
record Disk(Storage storage) implements Serializable {

  byte[] read(Path file) throws IOException {
    if (isLocal(file)) {
      return Files.readAllBytes(local(file));
    }
    try (FSDataInputStream in = storage.fileSystem(file).open(file)) {
      return in.readAllBytes();
    }
  }

  /** Returns once the bytes would survive a loss of power. */
  void write(Path file, byte[] bytes) throws IOException {
    if (isLocal(file)) {
      // Hadoop would start a process for each file, to set its permissions.
      Files.createDirectories(local(file.getParent()));
      try (FileChannel out = FileChannel.open(local(file), CREATE, WRITE, TRUNCATE_EXISTING)) {
        Channels.newOutputStream(out).write(bytes);
        out.force(true);
      }
      return;
    }
    try (FSDataOutputStream out = storage.fileSystem(file).create(file, true)) {
      out.write(bytes);
      if (out.hasCapability(StreamCapabilities.HSYNC)) {
        out.hsync();
      }
    }
  }

  /**
   * Gives a whole file a name that no file has. The caller must have the turn, since only HDFS and
   * hard links refuse a name that is taken in the same step.
   */
  boolean publish(Path draft, Path name) throws IOException {
    if (!isLocal(name)) {
      FileSystem system = storage.fileSystem(name);
      system.mkdirs(name.getParent());

      return !system.exists(name) && system.rename(draft, name);
    }
    Files.createDirectories(local(name.getParent()));
    settle(draft.getParent());
    settle(draft.getParent().getParent());
    settle(name.getParent().getParent());
    try {
      link(local(draft), local(name));
    } catch (FileAlreadyExistsException | NoSuchFileException lost) {
      return false;
    }
    settle(name.getParent());
    return true;
  }

  /** Makes sure that a file keeps its name and loses its content, whoever empties it. */
  void empty(Path file) throws IOException {
    try {
      write(file, new byte[0]);
    } catch (IOException e) {
      if (storage.fileSystem(file).getFileStatus(file).getLen() > 0) {
        throw e;
      }
    }
  }

  /** A writer that does not yet know that it has lost may be filling the folder again. */
  void deleteIfEmpty(Path folder) throws IOException {
    try {
      storage.fileSystem(folder).delete(folder, false);
    } catch (IOException refilled) {
      Folders.of(storage, folder)
          .children(folder); // Throws if the trouble is with the file system itself.
    }
  }

  /** A local rename would replace a rival's file, but a hard link fails. */
  private static void link(java.nio.file.Path draft, java.nio.file.Path name) throws IOException {
    try {
      Files.createLink(name, draft);
    } catch (FileAlreadyExistsException | NoSuchFileException lost) {
      throw lost;
    } catch (FileSystemException | UnsupportedOperationException noLinks) {
      Files.move(draft, name);
    }
  }

  /** Brings a folder's entries to the disk, on systems that allow it. */
  private static boolean settle(Path folder) {
    try (FileChannel channel = FileChannel.open(local(folder))) {
      channel.force(true);
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}

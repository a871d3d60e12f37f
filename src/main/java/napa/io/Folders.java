package napa.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/**
 * The file operations of results and stores. Results are moved so that, wherever that is stopped, a
 * folder with {@code _SUCCESS} is whole and at least one of the two has it.
 *
 * @param renames whether a folder can be renamed in one step; otherwise its files are copied
 */
public record Folders(FileSystem system, boolean renames) {
  static final String SUCCESS = "_SUCCESS";

  /** Called between the files of a long copy. */
  interface Progress {
    void report() throws IOException;
  }

  public static Folders of(Storage storage, Path path) {
    FileSystem system = storage.fileSystem(path);
    return new Folders(system, isLocal(path) || system instanceof DistributedFileSystem);
  }

  /** For moves of this very folder. */
  static Folders around(Storage storage, Path out) throws IOException {
    Folders usual = of(storage, out);
    return isLocal(out) && isPinned(local(out)) ? new Folders(usual.system, false) : usual;
  }

  public static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  public static java.nio.file.Path local(Path path) {
    return java.nio.file.Path.of(Storage.display(path));
  }

  boolean exists(Path path) throws IOException {
    return system.exists(path);
  }

  boolean isWhole(Path folder) throws IOException {
    return exists(new Path(folder, SUCCESS));
  }

  /** What a folder holds; nothing if it is not there, or has just been deleted. */
  public List<FileStatus> children(Path folder) throws IOException {
    try {
      return List.of(system.listStatus(folder));
    } catch (FileNotFoundException absent) {
      return List.of();
    } catch (IOException e) {
      if (exists(folder)) {
        throw e;
      }
      return List.of();
    }
  }

  /** The folders within one whose names match a regular expression. */
  List<Path> named(Path parent, String names) throws IOException {
    return children(parent).stream()
        .filter(child -> child.isDirectory() && child.getPath().getName().matches(names))
        .map(FileStatus::getPath)
        .toList();
  }

  /** The files at any depth, relative to the folder, without those that systems leave unasked. */
  List<String> files(Path folder) throws IOException {
    List<String> files = new ArrayList<>();
    for (FileStatus child : children(folder)) {
      String name = child.getPath().getName();
      if (child.isDirectory()) {
        files(child.getPath()).forEach(file -> files.add(name + "/" + file));
      } else if (!name.matches("\\.DS_Store|\\..*\\.crc")) {
        files.add(name);
      }
    }
    return files.stream().sorted().toList();
  }

  void write(Path file, String text) throws IOException {
    try (OutputStream out = system.create(file, true)) {
      out.write(text.getBytes(UTF_8));
    }
  }

  /** Moves whole results to where no files are. */
  void move(Path from, Path to, Progress progress) throws IOException {
    if (!renames) {
      for (String file : files(from)) {
        if (!file.equals(SUCCESS)) {
          copy(from, to, file);
          progress.report();
        }
      }
      copy(from, to, SUCCESS);
      clear(from);
    } else if (system instanceof DistributedFileSystem hdfs) {
      // Hadoop's plain rename would move into a folder that exists. This one, like the next,
      // replaces an empty folder and fails on any other.
      hdfs.rename(from, to, Options.Rename.OVERWRITE);
    } else {
      Files.move(local(from), local(to), StandardCopyOption.ATOMIC_MOVE);
    }
  }

  /** Empties a folder, beginning with its claim to be whole. */
  void clear(Path folder) throws IOException {
    delete(new Path(folder, SUCCESS));
    for (FileStatus child : children(folder)) {
      delete(child.getPath());
    }
  }

  public void delete(Path path) throws IOException {
    if (!system.delete(path, true) && exists(path)) {
      throw new IOException(Storage.display(path) + " could not be deleted.");
    }
  }

  private void copy(Path from, Path to, String file) throws IOException {
    Path relative = new Path(null, null, "./" + file);
    try (InputStream in = system.open(new Path(from, relative));
        OutputStream out = system.create(new Path(to, relative), true)) {
      in.transferTo(out);
    }
  }

  /** A mounted folder cannot be renamed, and the working folder should not be. */
  private static boolean isPinned(java.nio.file.Path folder) throws IOException {
    return Files.isDirectory(folder)
        && (Files.isSameFile(folder, java.nio.file.Path.of("."))
            || !sameStore(folder, folder.resolve("..").normalize()));
  }

  private static boolean sameStore(java.nio.file.Path one, java.nio.file.Path other) {
    try {
      return Files.getFileStore(one).equals(Files.getFileStore(other));
    } catch (IOException e) {
      // Some containers hide their mounts. A rename that then fails loses nothing.
      return true;
    }
  }
}

package napa.io;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import napa.error.InputException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.VersionInfo;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** File access through the Hadoop client, on the driver and in tasks. Paths are never globs. */
public final class Storage implements Serializable {
  private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/.*");

  private final SerializableConfiguration configuration;
  private transient volatile @Nullable FileSystem local;

  public Storage(Configuration configuration) {
    this.configuration = new SerializableConfiguration(configuration);
  }

  public static Storage of(SparkSession spark) {
    return new Storage(spark.sparkContext().hadoopConfiguration());
  }

  /** The absolute form of a path or URI as a user typed it. */
  public Path resolve(String location) {
    Path path = parse(location);
    return fileSystem(path).makeQualified(path);
  }

  /** Resolves a path that was written in a file, relative to that file's folder. */
  public Path resolveBeside(Path file, String location) {
    return resolve(new Path(file.getParent(), parse(location)).toString());
  }

  /**
   * The files that an option lists between commas. Anything else, with commas or not, is one path.
   */
  public List<Path> resolveEach(String text, Function<String, Path> resolve) {
    List<String> parts = List.of(text.split(",", -1));
    boolean several =
        parts.size() > 1
            && !parts.contains("")
            && !exists(resolve.apply(text))
            && parts.stream().map(resolve).allMatch(this::exists);
    return (several ? parts : List.of(text)).stream().map(resolve).toList();
  }

  /** A path as messages show it: local files without their scheme. */
  public static String display(Path path) {
    return "file".equals(path.toUri().getScheme()) ? path.toUri().getPath() : path.toString();
  }

  /** The file system of a path; for local files, {@link LocalFiles}. */
  public FileSystem fileSystem(Path path) {
    try {
      FileSystem system = path.getFileSystem(configuration.value());
      return system instanceof LocalFileSystem ? local(system) : system;
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(path + " cannot be reached: " + e.getMessage());
    } catch (RuntimeException e) {
      if (!(e.getCause() instanceof ClassNotFoundException)) {
        throw e;
      }
      throw new InputException(
          "%s needs a connector that is not there. For S3, add --master 'local[*]' (or your cluster's) and --packages org.apache.hadoop:hadoop-aws:%s."
              .formatted(path, VersionInfo.getVersion()));
    }
  }

  private FileSystem local(FileSystem hadoops) throws IOException {
    FileSystem known = local == null ? LocalFiles.inPlaceOf(hadoops) : local;
    local = known;
    return known;
  }

  public boolean exists(Path path) {
    try {
      return fileSystem(path).exists(path);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Opens a file that the user named, and refuses one that is missing or unreadable. */
  public InputStream open(Path path) throws IOException {
    FileSystem system = fileSystem(path);
    try {
      return system.open(path);
    } catch (FileNotFoundException e) {
      String cause = system.exists(path) ? " is not a file that can be read." : " does not exist.";
      throw new InputException(display(path) + cause);
    }
  }

  /** Creates or replaces a file, and the folders above it. */
  public OutputStream create(Path path) throws IOException {
    return fileSystem(path).create(path, true);
  }

  public void writeText(Path path, String text) throws IOException {
    Folders.of(this, path).write(path, text);
  }

  private static Path parse(String location) {
    try {
      // Without a scheme, a colon is part of a file's name.
      return SCHEME.matcher(location).matches()
          ? new Path(location)
          : new Path(null, null, prefixed(location));
    } catch (IllegalArgumentException e) {
      throw new InputException("'" + location + "' is not a path: " + e.getMessage());
    }
  }

  private static String prefixed(String location) {
    return location.startsWith("/") ? location : "./" + location;
  }

  public long length(Path path) {
    return status(path).getLen();
  }

  /** A character for each of a file's first bytes; none for a folder, a pipe or what is absent. */
  public String firstBytes(Path path, int count) {
    FileStatus file = exists(path) ? status(path) : null;
    if (file == null || file.isDirectory() || file.getLen() == 0) {
      return "";
    }
    try (InputStream in = open(path)) {
      return new String(in.readNBytes(count), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public boolean isFolder(Path path) {
    return exists(path) && status(path).isDirectory();
  }

  private FileStatus status(Path path) {
    try {
      return fileSystem(path).getFileStatus(path);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package napa.io.store;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import napa.testing.TestSpark;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** The local files under the scheme {@code watched}, with a call around each step. */
public final class WatchedFileSystem extends RawLocalFileSystem {
  interface Watcher {
    /** The step is "open", "create", "created", "rename" or "delete"; only one is past. */
    void see(String step, String name) throws IOException;
  }

  private static final Watcher NOBODY = (step, name) -> {};
  private static volatile Watcher watcher = NOBODY;

  /** The address under which a local file is watched. */
  static URI of(java.nio.file.Path file) {
    TestSpark.session()
        .sparkContext()
        .hadoopConfiguration()
        .set("fs.watched.impl", WatchedFileSystem.class.getName());
    return URI.create("watched://" + file.toUri().getRawPath());
  }

  static void during(Watcher given, Runnable work) {
    watcher = given;
    try {
      work.run();
    } finally {
      watcher = NOBODY;
    }
  }

  @Override
  public URI getUri() {
    return URI.create("watched:///");
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    see("open", path);
    return super.open(path, bufferSize);
  }

  @Override
  protected OutputStream createOutputStreamWithMode(Path path, boolean append, FsPermission mode)
      throws IOException {
    see("create", path);
    OutputStream out = super.createOutputStreamWithMode(path, append, mode);
    see("created", path);
    return out;
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    see("rename", to);
    return super.rename(from, to);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    see("delete", path);
    return super.delete(path, recursive);
  }

  /** Hadoop would start a process for each file. */
  @Override
  public void setPermission(Path path, FsPermission permission) {}

  private static void see(String step, Path path) throws IOException {
    watcher.see(step, path.getName());
  }
}

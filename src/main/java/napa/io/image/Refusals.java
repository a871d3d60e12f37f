package napa.io.image;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.zip.ZipException;
import napa.error.InputException;
import org.apache.hadoop.security.AccessControlException;

/** The messages that all formats share. */
final class Refusals {
  private Refusals() {}

  static InputException damaged(String file, String cause) {
    return new InputException(file + " is damaged: " + cause + ". Copy or export it again.");
  }

  static InputException truncated(String file, String cause) {
    return new InputException(file + " is truncated: " + cause + ". Copy or export it again.");
  }

  static InputException unsupported(String file, String kind) {
    return new InputException(
        "%s holds %s data, which cannot be analysed. Save one real number a voxel instead."
            .formatted(file, kind));
  }

  /** Tells a fault of the file from one of the storage, which another attempt may not meet. */
  static RuntimeException of(String file, IOException failure) {
    if (failure instanceof EOFException) {
      return truncated(file, "it ends before its data does");
    }
    if (failure instanceof ZipException) {
      return damaged(file, "its compressed data is corrupt (" + failure.getMessage() + ")");
    }
    if (failure instanceof AccessControlException) {
      return new InputException(file + " may not be read. Check its permissions.");
    }
    return new UncheckedIOException(file + " could not be read.", failure);
  }
}

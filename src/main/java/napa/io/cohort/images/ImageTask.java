package napa.io.cohort.images;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.List;
import napa.error.InputException;
import napa.io.image.Header;
import org.apache.hadoop.fs.Path;

/**
 * One file for an executor to read.
 *
 * @param stackedRows the number of rows that share the file, or 0 if it is one scan's own
 * @param wanted in any order
 */
@DefaultSerializer(JavaSerializer.class)
record ImageTask(Path path, int stackedRows, List<Wanted> wanted) implements Serializable {
  record Wanted(int frame, int scan, int series) implements Serializable {}

  /** Refuses a file that does not have exactly one volume for each of its rows. */
  static void requireFrames(Header header, int stackedRows) {
    if (stackedRows <= 1) {
      header.requireOneFrame();
    } else if (header.frameCount() != stackedRows) {
      throw new InputException(
          ("%s holds %s, but the subjects file has %s rows for it. Give one volume a row, in the"
                  + " rows' order, or an --images pattern with {subject}.")
              .formatted(
                  header.file(),
                  header.frameCount() == 1 ? "1 volume" : header.frameCount() + " volumes",
                  stackedRows));
    }
  }
}

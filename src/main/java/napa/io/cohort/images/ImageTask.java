package napa.io.cohort.images;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.io.image.Header;
import napa.io.image.Image;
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

  /** What is made of each wanted frame, as it is asked for. The image is closed after the last. */
  <T> Iterator<T> read(Image image, BiFunction<Wanted, double[], T> ofFrame) {
    List<Wanted> sorted = wanted.stream().sorted(Comparator.comparingInt(Wanted::frame)).toList();
    return IntStream.range(0, sorted.size())
        .mapToObj(
            k -> {
              image.skip(sorted.get(k).frame - (k == 0 ? 0 : sorted.get(k - 1).frame + 1));
              double[] values = image.next().values();
              if (k == sorted.size() - 1) {
                image.close();
              }
              return ofFrame.apply(sorted.get(k), values);
            })
        .iterator();
  }
}

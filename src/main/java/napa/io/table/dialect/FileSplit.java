package napa.io.table.dialect;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.MalformedInputException;
import java.util.ArrayList;
import java.util.List;
import napa.io.Storage;
import napa.io.TextLines;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.util.LimitInputStream;
import org.apache.hadoop.util.LineReader;

/**
 * Whole lines of a large text table, which one task reads.
 *
 * @param from the offset of its first byte in the file, and {@code to} that of the byte after it
 */
record FileSplit(char delimiter, long from, long to, long firstLine)
    implements RowReader.Container {
  /**
   * What a quick look at the lines that begin within some bytes has shown.
   *
   * @param end the offset after the last of them
   */
  @DefaultSerializer(JavaSerializer.class)
  record Lines(long end, long count, boolean selfContained) implements Serializable {}

  /**
   * Looks at the lines that begin after the first offset, or at 0, and no later than the second.
   */
  static Lines survey(Storage storage, Path path, char delimiter, long from, long to) {
    try (LineReader reader = new LineReader(bytes(storage, path, from, Long.MAX_VALUE))) {
      Text line = new Text();
      long at = from == 0 ? 0 : from + reader.readLine(line, 0);
      long count = 0;
      while (at <= to) {
        int length = reader.readLine(line, TextLines.MAX_LINE);
        if (length == 0) {
          break;
        }
        if (!isSelfContained(line, delimiter)) {
          return new Lines(at, count, false);
        }
        at += length;
        count++;
      }
      return new Lines(at, count, true);
    } catch (IOException e) {
      throw new UncheckedIOException(Storage.display(path) + " could not be read.", e);
    }
  }

  /** From the surveys of consecutive bytes. */
  static List<FileSplit> of(char delimiter, List<Lines> surveys) {
    List<FileSplit> splits = new ArrayList<>();
    long from = 0;
    long line = 1;
    for (Lines lines : surveys) {
      if (lines.count > 0) {
        splits.add(new FileSplit(delimiter, from, lines.end, line));
        from = lines.end;
        line += lines.count;
      }
    }
    return splits;
  }

  @Override
  public RowReader open(Storage storage, Path path) {
    try {
      return new DelimitedRows(
          new TextLines(Storage.display(path), bytes(storage, path, from, to), firstLine),
          delimiter);
    } catch (IOException e) {
      throw new UncheckedIOException(Storage.display(path) + " could not be read.", e);
    }
  }

  private static InputStream bytes(Storage storage, Path path, long from, long to)
      throws IOException {
    var file = storage.fileSystem(path).open(path);
    file.seek(from);
    return new LimitInputStream(file, to - from);
  }

  /**
   * Whether a line means the same whatever the others hold. It does not if a quoted cell goes on in
   * the next, if its encoding must be guessed, or if a cell has a comma or two points, which could
   * tell {@link Numbers} what the mark in another line's 1.234 is.
   */
  private static boolean isSelfContained(Text line, char delimiter) {
    byte[] bytes = line.getBytes();
    boolean quoted = false;
    int points = 0;
    for (int i = 0; i < line.getLength(); i++) {
      quoted ^= bytes[i] == '"';
      if (bytes[i] == delimiter && !quoted) {
        points = 0;
      } else if (bytes[i] == ',' || bytes[i] == 0 || (bytes[i] == '.' && ++points > 1)) {
        return false;
      }
    }
    try {
      Text.validateUTF8(bytes, 0, line.getLength());
      return !quoted;
    } catch (MalformedInputException e) {
      return false;
    }
  }
}

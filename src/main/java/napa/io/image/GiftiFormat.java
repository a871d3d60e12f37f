package napa.io.image;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/** Per-vertex data in GIFTI. Each column of each array is a frame. */
final class GiftiFormat implements ImageFormat {
  static final String ENDING = ".gii";

  private static final int FEW_ARRAYS = 8;

  @Override
  public List<String> endings() {
    return List.of(ENDING);
  }

  @Override
  public Image open(Storage storage, Path path) {
    return Content.open(storage, path, content -> new Columns(new GiftiReader(content)));
  }

  private static final class Columns implements Image {
    private final GiftiReader reader;
    private final Header header;
    private final Deque<GiftiArray> ahead = new ArrayDeque<>();
    private GiftiArray array;
    private int column;

    Columns(GiftiReader reader) {
      this.reader = reader;
      // A mesh may stand anywhere among a few arrays. In a stack, it can only come first.
      int unread = reader.arrayCount();
      for (int most = unread <= FEW_ARRAYS ? unread : 1;
          unread > 0 && ahead.size() < most;
          unread--) {
        GiftiArray next = reader.next();
        if (!next.intent().matches("POINTSET|TRIANGLE")) {
          ahead.add(next);
        }
      }
      int count = ahead.size() + unread;
      if (count == 0) {
        throw new InputException(
            reader.file() + " is a surface, not values on one. It belongs after --surface.");
      }
      this.array = perVertex();
      this.header =
          Header.ofVertices(
              reader.file(), array.rows(), (long) array.columns() * count, reader.contents());
    }

    @Override
    public Header header() {
      return header;
    }

    @Override
    public Frame next() {
      if (column == array.columns()) {
        GiftiArray following = perVertex();
        if (following.rows() != array.rows() || following.columns() != array.columns()) {
          throw new InputException(
              reader.file() + " holds arrays of different shapes. Save each in a file of its own.");
        }
        array = following;
        column = 0;
      }
      return array.column(column++);
    }

    @Override
    public void close() {
      reader.close();
    }

    private GiftiArray perVertex() {
      GiftiArray next = ahead.isEmpty() ? reader.next() : ahead.remove();
      return switch (next.intent()) {
        case "POINTSET", "TRIANGLE" ->
            throw new InputException(
                reader.file() + " has a mesh among its many arrays. Save the values alone.");
        case "NODE_INDEX" ->
            throw new InputException(
                reader.file() + " lists only some vertices. Save a value for every vertex.");
        default -> next;
      };
    }
  }
}

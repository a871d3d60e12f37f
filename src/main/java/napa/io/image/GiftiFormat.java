package napa.io.image;

import java.util.List;
import java.util.Set;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/** Per-vertex data in GIFTI. Each column of each array is a frame. */
final class GiftiFormat implements ImageFormat {
  static final String ENDING = ".gii";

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
    private GiftiArray array;
    private int column;

    Columns(GiftiReader reader) {
      this.reader = reader;
      this.array = perVertex(reader);
      long[] extents = {array.rows(), 1, 1, (long) array.columns() * reader.arrayCount()};
      this.header =
          Header.checked(reader.file(), extents, new double[3][4], true, Set.of())
              .naming(reader.structure());
    }

    @Override
    public Header header() {
      return header;
    }

    @Override
    public Frame next() {
      if (column == array.columns()) {
        GiftiArray following = perVertex(reader);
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

    private static GiftiArray perVertex(GiftiReader reader) {
      GiftiArray array = reader.next();
      return switch (array.intent()) {
        case "POINTSET", "TRIANGLE" ->
            throw new InputException(
                reader.file() + " is a surface, not values on one. It belongs after --surface.");
        case "NODE_INDEX" ->
            throw new InputException(
                reader.file() + " lists only some vertices. Save a value for every vertex.");
        default -> array;
      };
    }
  }
}

package napa.io.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import napa.error.InputException;
import napa.geometry.Mesh;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/** Reads a surface from GIFTI or from FreeSurfer's triangle format, such as lh.white. */
public final class Meshes {
  private static final byte[] FREESURFER_TRIANGLES = {-1, -1, -2};
  private static final byte[] FREESURFER_QUADS = {-1, -1, -3};
  private static final byte[] VALUES_OR_OLD_QUADS = {-1, -1, -1};

  private Meshes() {}

  public static Mesh read(Storage storage, Path path) {
    boolean gifti = Images.endsWith(path, GiftiFormat.ENDING);
    Mesh mesh = Content.open(storage, path, gifti ? Meshes::gifti : Meshes::freeSurfer);
    if (!Arrays.stream(mesh.coordinates()).allMatch(Double::isFinite)) {
      throw Refusals.damaged(Storage.display(path), "a vertex has no finite position");
    }
    if (Arrays.stream(mesh.triangles()).anyMatch(v -> v < 0 || v >= mesh.vertexCount())) {
      throw Refusals.damaged(
          Storage.display(path),
          "a triangle names a vertex that is not among its " + mesh.vertexCount());
    }
    return new Mesh(
        mesh.coordinates(),
        mesh.triangles(),
        Hemisphere.structure(mesh.structure(), path.getName()));
  }

  private static Mesh gifti(Content content) throws IOException {
    try (GiftiReader reader = new GiftiReader(content)) {
      double[] coordinates = {};
      double[] corners = {};
      for (int i = 0; i < reader.arrayCount(); i++) {
        GiftiArray array = reader.next();
        if (array.intent().equals("POINTSET")) {
          coordinates = triples(content.file(), array);
        } else if (array.intent().equals("TRIANGLE")) {
          corners = triples(content.file(), array);
        }
      }
      if (coordinates.length == 0) {
        throw notASurface(content.file());
      }
      int[] triangles = Arrays.stream(corners).mapToInt(v -> v >= 0 ? (int) v : -1).toArray();
      return new Mesh(coordinates, triangles, reader.structure());
    }
  }

  private static double[] triples(String file, GiftiArray array) {
    if (array.columns() != 3) {
      throw Refusals.damaged(file, "its " + array.intent() + " array does not have three columns");
    }
    Limits.requireRoom(file, 3L * array.rows() * Double.BYTES);
    Frame[] columns = {array.column(0), array.column(1), array.column(2)};
    double[] values = new double[3 * array.rows()];
    Arrays.setAll(values, i -> columns[i % 3].get(i / 3));
    return values;
  }

  private static Mesh freeSurfer(Content content) throws IOException {
    try (content) {
      ByteBuffer magic = content.next(3);
      if (magic.equals(ByteBuffer.wrap(FREESURFER_QUADS))
          || magic.equals(ByteBuffer.wrap(VALUES_OR_OLD_QUADS))) {
        throw new InputException(
            content.file()
                + " holds no vertex coordinates with triangles: it is a FreeSurfer file of values, or a quad mesh. Give a surface such as lh.white, or convert a quad mesh with: mris_convert IN OUT.surf.gii");
      }
      if (!magic.equals(ByteBuffer.wrap(FREESURFER_TRIANGLES))) {
        throw notASurface(content.file());
      }
      // Two lines say who made the file.
      for (int lines = 0; lines < 2; ) {
        lines += content.next(1).get() == '\n' ? 1 : 0;
      }
      ByteBuffer counts = content.next(2L * Integer.BYTES);
      long numbers = 3L * counts.getInt();
      long corners = 3L * counts.getInt();
      if (numbers <= 0 || corners < 0) {
        throw Refusals.damaged(content.file(), "its header gives no number of vertices");
      }
      content.require((double) (numbers + corners) * Float.BYTES);
      Limits.requireRoom(content.file(), numbers * Double.BYTES);
      ByteBuffer stored = content.next(numbers * Float.BYTES);
      double[] coordinates =
          new Frame(stored, Encoding.unscaled(DataType.FLOAT32, stored.order())).values();
      var indices = content.next(corners * Integer.BYTES).asIntBuffer();
      int[] triangles = new int[indices.remaining()];
      indices.get(triangles);
      content.verify();
      return new Mesh(coordinates, triangles, "");
    }
  }

  private static InputException notASurface(String file) {
    return new InputException(
        file
            + " holds no vertex coordinates. Give a GIFTI surface (.surf.gii) or a FreeSurfer one"
            + " such as lh.white.");
  }
}

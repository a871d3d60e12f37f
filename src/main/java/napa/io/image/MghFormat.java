package napa.io.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/** FreeSurfer's volumes and per-vertex data. */
final class MghFormat implements ImageFormat {
  private static final int HEADER_SIZE = 284;

  /** Voxel sizes, each axis's direction, and the centre, for a file that gives none. */
  private static final float[] CORONAL = {1, 1, 1, -1, 0, 0, 0, 0, -1, 0, 1, 0, 0, 0, 0};

  @Override
  public List<String> endings() {
    return List.of(".mgh", ".mgz");
  }

  @Override
  public Image open(Storage storage, Path path) {
    return Content.open(storage, path, MghFormat::read);
  }

  private static Image read(Content content) throws IOException {
    String file = content.file();
    ByteBuffer bytes = content.next(HEADER_SIZE);
    // The upper bytes of the version say what the values mean.
    if ((bytes.getInt() & 0xff00_00ff) != 1) {
      throw Refusals.damaged(file, "it does not begin with an MGH header");
    }
    long[] extents = {bytes.getInt(), bytes.getInt(), bytes.getInt(), bytes.getInt()};
    Encoding encoding = Encoding.unscaled(type(file, bytes.getInt()), ByteOrder.BIG_ENDIAN);
    float[] geometry = CORONAL.clone();
    bytes.getInt(); // The degrees of freedom are of no use here.
    if (bytes.getShort() > 0) {
      bytes.asFloatBuffer().get(geometry);
    }
    Header header =
        Header.checked(
            file,
            Arrays.copyOf(extents, extents[3] == 1 ? 3 : 4),
            affine(geometry, extents),
            extents[1] == 1 && extents[2] == 1,
            Set.of());
    return new RawImage(header, encoding, content, HEADER_SIZE, HEADER_SIZE);
  }

  private static double[][] affine(float[] geometry, long[] extents) {
    double[][] affine = new double[3][4];
    for (int world = 0; world < 3; world++) {
      affine[world][3] = geometry[12 + world];
      for (int axis = 0; axis < 3; axis++) {
        affine[world][axis] = (double) geometry[3 + 3 * axis + world] * geometry[axis];
        affine[world][3] -= affine[world][axis] * extents[axis] / 2;
      }
    }
    return affine;
  }

  private static DataType type(String file, int code) {
    return switch (code) {
      case 0 -> DataType.UINT8;
      case 1 -> DataType.INT32;
      case 3 -> DataType.FLOAT32;
      case 4 -> DataType.INT16;
      case 10 -> DataType.UINT16;
      default -> throw Refusals.damaged(file, "its header gives the unknown data type " + code);
    };
  }
}

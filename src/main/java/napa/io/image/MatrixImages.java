package napa.io.image;

import java.util.List;
import java.util.TreeMap;
import napa.geometry.BrainModels;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/** Square matrices in binary files, as images whose frames have nodes × nodes values. */
public final class MatrixImages {
  private static final String NPY = ".npy";
  private static final String PCONN = ".pconn.nii";

  private MatrixImages() {}

  public static boolean holdsMatrices(Path path) {
    return Images.endsWith(path, NPY) || Images.endsWith(path, PCONN) || isMatlabs(path);
  }

  public static boolean isMatlabs(Path path) {
    return Images.endsWith(Selection.of(path).file(), ".mat");
  }

  public static Image open(Storage storage, Path path) {
    if (isMatlabs(path)) {
      return MatlabNetwork.open(storage, Selection.of(path));
    }
    return Content.open(
        storage,
        path,
        content ->
            Images.endsWith(path, NPY)
                ? NpyFormat.read(content, true)
                : CiftiReader.readConnectome(NiftiHeader.read(content), content));
  }

  /** The names of the nodes, if the file has any. */
  public static List<String> nodes(Header header) {
    BrainModels cifti = header.contents().cifti();
    return cifti == null
        ? header.contents().labels().stream()
            .flatMap(names -> new TreeMap<>(names).values().stream())
            .toList()
        : cifti.parcels();
  }
}

package napa.io.image;

import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/** The affine that SPM keeps in a .mat file beside an Analyze image. */
final class SpmAffine {
  private static final int MOST_BYTES = 1 << 24;

  private SpmAffine() {}

  /** Nothing if the file is about something else. */
  static Optional<double[][]> read(Storage storage, Path path) {
    Map<String, MatFile.Array> matrices = MatFile.read(storage, path, MOST_BYTES).arrays();
    // M leaves out the flip from right to left that Analyze implies, and mat has it.
    boolean flipped = !matrices.containsKey("mat");
    MatFile.Array matrix = matrices.get(flipped ? "M" : "mat");
    if (matrix == null) {
      return Optional.empty();
    }
    double[] byColumn = matrix.values().values();
    if (byColumn.length == 0 || byColumn.length % 16 != 0) {
      throw Refusals.damaged(Storage.display(path), "its matrix is not 4 × 4");
    }
    if (IntStream.range(16, byColumn.length)
        .anyMatch(i -> Math.abs(byColumn[i] - byColumn[i % 16]) > 1e-4)) {
      throw new InputException(
          Storage.display(path)
              + " puts the volumes in different places. Reslice them to one space first.");
    }
    double[][] affine = new double[3][4];
    for (int world = 0; world < 3; world++) {
      for (int column = 0; column < 4; column++) {
        double entry = byColumn[4 * column + world] * (flipped && world == 0 ? -1 : 1);
        affine[world][column] = entry;
      }
      // SPM counts voxels from 1.
      affine[world][3] += affine[world][0] + affine[world][1] + affine[world][2];
    }
    return Optional.of(affine);
  }
}

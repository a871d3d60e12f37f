package napa.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.math.Vectors;
import org.apache.commons.lang3.StringUtils;

/**
 * What the columns of a CIFTI file stand for: the vertices and voxels of structures, or parcels.
 *
 * @param shape that of the volume in which the voxels lie; empty if there are none
 * @param affine its sixteen entries in millimetres, row by row
 */
public record BrainModels(List<Model> models, int[] shape, double[] affine, List<String> parcels)
    implements Serializable {
  /**
   * One structure, such as CORTEX_LEFT.
   *
   * @param offset its first column
   * @param vertexCount that of its whole surface, or 0 for voxels
   * @param indices each column's vertex, or its i, j and k in turn
   */
  public record Model(String structure, int offset, int vertexCount, int[] indices)
      implements Serializable {
    public int size() {
      return vertexCount > 0 ? indices.length : indices.length / 3;
    }

    /** As GIFTI spells it, such as CortexLeft. */
    public String name() {
      return Stream.of(structure.split("_"))
          .map(word -> StringUtils.capitalize(word.toLowerCase(Locale.ROOT)))
          .collect(Collectors.joining());
    }

    /** The file's column of each vertex or voxel, or −1. */
    public int[] columns() {
      int[] places =
          vertexCount > 0
              ? Vectors.inverse(indices, vertexCount)
              : IntStream.range(0, size()).toArray();
      return Arrays.stream(places).map(place -> place < 0 ? -1 : offset + place).toArray();
    }
  }

  public int size() {
    return parcels.size() + models.stream().mapToInt(Model::size).sum();
  }

  public boolean matches(BrainModels other) {
    return parcels.equals(other.parcels)
        && Arrays.equals(shape, other.shape)
        && IntStream.range(0, affine.length)
            .allMatch(k -> Math.abs(affine[k] - other.affine[k]) < 1e-3)
        && models.size() == other.models.size()
        && IntStream.range(0, models.size())
            .allMatch(
                k -> {
                  Model own = models.get(k);
                  Model its = other.models.get(k);
                  return own.structure.equals(its.structure)
                      && own.offset == its.offset
                      && own.vertexCount == its.vertexCount
                      && Arrays.equals(own.indices, its.indices);
                });
  }

  /** A structure's voxels, as the points of a mesh without triangles. */
  public Mesh voxels(Model model) {
    int[] ijk = model.indices;
    return new Mesh(
        Vectors.of(
            ijk.length,
            at -> {
              int row = 4 * (at % 3);
              int first = at - at % 3;
              return affine[row] * ijk[first]
                  + affine[row + 1] * ijk[first + 1]
                  + affine[row + 2] * ijk[first + 2]
                  + affine[row + 3];
            }),
        new int[0],
        model.name());
  }

  public Grid grid() {
    return new Grid(
        shape,
        IntStream.range(0, 3)
            .mapToObj(row -> Arrays.copyOfRange(affine, 4 * row, 4 * row + 4))
            .toArray(double[][]::new));
  }

  /** The column of each location, in a domain whose series are these models or parcels. */
  public int[] columns(Domain domain) {
    List<int[]> bySeries = models.stream().map(Model::columns).toList();
    return IntStream.range(0, domain.size())
        .map(at -> models.isEmpty() ? at : bySeries.get(domain.series(at))[domain.offset(at)])
        .toArray();
  }
}

package napa.geometry;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import napa.math.Vectors;

/**
 * The vertices of one mesh a series that lie inside a mask, numbered by series and then by vertex.
 * Distances are straight lines between their coordinates.
 */
public final class Surface implements Domain {
  private final List<Mesh> meshes;
  private final List<String> seriesNames;
  private final int[] vertices;
  private final int[] seriesOf;

  /**
   * Takes the vertices of each mesh that are {@code inside}.
   *
   * @param seriesNames one for each mesh, or none for a single mesh
   */
  public Surface(List<Mesh> meshes, List<BitSet> inside, List<String> seriesNames) {
    this.meshes = List.copyOf(meshes);
    this.seriesNames = List.copyOf(seriesNames);
    this.vertices = inside.stream().flatMapToInt(BitSet::stream).toArray();
    this.seriesOf =
        IntStream.range(0, meshes.size())
            .flatMap(series -> inside.get(series).stream().map(vertex -> series))
            .toArray();
  }

  /** The whole mesh of each series, masked vertices included. */
  public List<Mesh> meshes() {
    return meshes;
  }

  /** A location's number in the mesh of its series. */
  public int vertex(int location) {
    return vertices[location];
  }

  public int vertexCount(int series) {
    return meshes.get(series).vertexCount();
  }

  /** The three locations of each triangle in turn, for those that lie wholly inside the mask. */
  public int[] triangles() {
    int[] corners = corners();
    return IntStream.range(0, corners.length / 3)
        .filter(t -> corners[3 * t] >= 0 && corners[3 * t + 1] >= 0 && corners[3 * t + 2] >= 0)
        .flatMap(t -> Arrays.stream(corners, 3 * t, 3 * t + 3))
        .toArray();
  }

  /** By location: a third of each of its triangles, also of those that the mask cuts. */
  public double[] areas() {
    List<double[]> byVertex = meshes.stream().map(Mesh::areas).toList();
    return Vectors.of(size(), location -> byVertex.get(seriesOf[location])[vertices[location]]);
  }

  /** The two locations of each edge in turn, the lower first, for edges inside the mask. */
  public int[] edges() {
    int[] corners = corners();
    LongStream.Builder pairs = LongStream.builder();
    for (int corner = 0; corner < corners.length; corner++) {
      int other = corners[corner % 3 == 2 ? corner - 2 : corner + 1];
      long lower = Math.min(corners[corner], other);
      if (lower >= 0 && other != corners[corner]) {
        pairs.add((lower << Integer.SIZE) | Math.max(corners[corner], other));
      }
    }
    long[] sorted = pairs.build().sorted().toArray();
    IntStream.Builder ends = IntStream.builder();
    for (int i = 0; i < sorted.length; i++) {
      if (i == 0 || sorted[i] != sorted[i - 1]) {
        ends.add((int) (sorted[i] >> Integer.SIZE)).add((int) sorted[i]);
      }
    }
    return ends.build().toArray();
  }

  @Override
  public int size() {
    return vertices.length;
  }

  @Override
  public int dimensions() {
    return 3;
  }

  @Override
  public double coordinate(int location, int axis) {
    return meshes.get(seriesOf[location]).coordinates()[3 * vertices[location] + axis];
  }

  @Override
  public List<String> seriesNames() {
    return seriesNames;
  }

  @Override
  public int series(int location) {
    return seriesOf[location];
  }

  /** The location at each corner of every triangle, or −1 where it is masked out. */
  private int[] corners() {
    int[][] locations = new int[meshes.size()][];
    for (int series = 0; series < locations.length; series++) {
      locations[series] = new int[vertexCount(series)];
      Arrays.fill(locations[series], -1);
    }
    for (int location = 0; location < size(); location++) {
      locations[seriesOf[location]][vertices[location]] = location;
    }
    return IntStream.range(0, locations.length)
        .flatMap(s -> Arrays.stream(meshes.get(s).triangles()).map(v -> locations[s][v]))
        .toArray();
  }
}

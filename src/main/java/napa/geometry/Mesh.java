package napa.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * The geometry of one surface.
 *
 * @param coordinates x, y and z of each vertex in turn
 * @param triangles the three vertices of each triangle in turn
 * @param structure the part of the brain as GIFTI names it, such as CortexLeft; empty if unknown
 */
public record Mesh(double[] coordinates, int[] triangles, String structure)
    implements Serializable {

  public int vertexCount() {
    return coordinates.length / 3;
  }

  /** By vertex: a third of each of its triangles. */
  public double[] areas() {
    double[] areas = new double[vertexCount()];
    for (int t = 0; t < triangles.length; t += 3) {
      Vector3D first = point(triangles[t]);
      double third =
          point(triangles[t + 1])
                  .subtract(first)
                  .crossProduct(point(triangles[t + 2]).subtract(first))
                  .getNorm()
              / 6;
      Arrays.stream(triangles, t, t + 3).forEach(vertex -> areas[vertex] += third);
    }
    return areas;
  }

  public Vector3D point(int vertex) {
    return new Vector3D(
        coordinates[3 * vertex], coordinates[3 * vertex + 1], coordinates[3 * vertex + 2]);
  }

  /** The mean over the triangles' sides. */
  public double meanEdge() {
    return IntStream.range(0, triangles.length)
        .mapToDouble(
            corner ->
                point(triangles[corner])
                    .distance(point(triangles[corner % 3 == 2 ? corner - 2 : corner + 1])))
        .average()
        .orElse(0);
  }
}

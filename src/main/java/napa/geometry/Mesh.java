package napa.geometry;

import java.io.Serializable;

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
}

package napa.report.figure;

import java.util.Arrays;
import java.util.OptionalInt;
import napa.geometry.Mesh;
import napa.math.Vectors;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** A mesh as seen from one side: which triangle lies at each pixel, and where within it. */
final class MeshView {
  final int width;
  final int height;
  private final Mesh mesh;

  /** By vertex: across, down, towards the eye, and how squarely it faces the light. */
  private final double[][] seen = new double[4][];

  private final int[] triangleAt;
  private final float[][] shares;
  private final float[] nearest;

  /** Takes the directions in the world that point to the picture's right and top. */
  MeshView(Mesh mesh, Vector3D right, Vector3D up, int width, int height) {
    this.mesh = mesh;
    this.width = width;
    this.height = height;
    Vector3D eye = right.crossProduct(up);
    double[] x = Vectors.of(mesh.vertexCount(), vertex -> mesh.point(vertex).dotProduct(right));
    double[] y = Vectors.of(x.length, vertex -> -mesh.point(vertex).dotProduct(up));
    Range across = Range.of(x);
    Range down = Range.of(y);
    double scale = 0.96 * Math.min(width / across.length(), height / down.length());
    seen[0] =
        Vectors.of(
            x.length,
            vertex -> width / 2.0 + scale * across.length() * (across.share(x[vertex]) - 0.5));
    seen[1] =
        Vectors.of(
            x.length,
            vertex -> height / 2.0 + scale * down.length() * (down.share(y[vertex]) - 0.5));
    seen[2] = Vectors.of(x.length, vertex -> scale * mesh.point(vertex).dotProduct(eye));
    seen[3] = lighting(eye.add(0.35, up).add(-0.2, right).normalize());
    triangleAt = new int[width * height];
    Arrays.fill(triangleAt, -1);
    shares = new float[2][triangleAt.length];
    nearest = new float[triangleAt.length];
    for (int corner = 0; corner < mesh.triangles().length; corner += 3) {
      fill(corner);
    }
  }

  boolean covers(int pixel) {
    return triangleAt[pixel] >= 0;
  }

  /** Values by vertex, blended at a pixel. */
  double at(int pixel, double[] byVertex) {
    int[] corners = mesh.triangles();
    int first = triangleAt[pixel];
    return (1 - shares[0][pixel] - shares[1][pixel]) * byVertex[corners[first]]
        + shares[0][pixel] * byVertex[corners[first + 1]]
        + shares[1][pixel] * byVertex[corners[first + 2]];
  }

  double light(int pixel) {
    return at(pixel, seen[3]);
  }

  /** The pixel of a vertex, unless something hides it. */
  OptionalInt pixelOf(int vertex) {
    int pixel = ((int) seen[1][vertex]) * width + (int) seen[0][vertex];
    return covers(pixel) && nearest[pixel] < seen[2][vertex] + width / 100.0
        ? OptionalInt.of(pixel)
        : OptionalInt.empty();
  }

  /** Either side of a triangle may be its outside, since files wind them both ways. */
  private double[] lighting(Vector3D light) {
    Vector3D[] normals = new Vector3D[mesh.vertexCount()];
    Arrays.fill(normals, Vector3D.ZERO);
    int[] corners = mesh.triangles();
    for (int t = 0; t < corners.length; t += 3) {
      Vector3D first = mesh.point(corners[t]);
      Vector3D normal =
          mesh.point(corners[t + 1])
              .subtract(first)
              .crossProduct(mesh.point(corners[t + 2]).subtract(first));
      for (int k = t; k < t + 3; k++) {
        normals[corners[k]] = normals[corners[k]].add(normal);
      }
    }
    return Vectors.of(
        normals.length,
        vertex ->
            Math.abs(normals[vertex].dotProduct(light))
                / Math.max(Double.MIN_NORMAL, normals[vertex].getNorm()));
  }

  private void fill(int corner) {
    int a = mesh.triangles()[corner];
    int b = mesh.triangles()[corner + 1];
    int c = mesh.triangles()[corner + 2];
    double[] x = seen[0];
    double[] y = seen[1];
    double area = (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]);
    for (int row = (int) Math.ceil(Math.min(y[a], Math.min(y[b], y[c])));
        row <= Math.max(y[a], Math.max(y[b], y[c]));
        row++) {
      for (int column = (int) Math.ceil(Math.min(x[a], Math.min(x[b], x[c])));
          column <= Math.max(x[a], Math.max(x[b], x[c]));
          column++) {
        double u = ((column - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (row - y[a])) / area;
        double v = ((x[b] - x[a]) * (row - y[a]) - (column - x[a]) * (y[b] - y[a])) / area;
        double depth = (1 - u - v) * seen[2][a] + u * seen[2][b] + v * seen[2][c];
        int pixel = row * width + column;
        if (u >= -1e-9
            && v >= -1e-9
            && u + v <= 1 + 1e-9
            && (!covers(pixel) || depth > nearest[pixel])) {
          triangleAt[pixel] = corner;
          nearest[pixel] = (float) depth;
          shares[0][pixel] = (float) u;
          shares[1][pixel] = (float) v;
        }
      }
    }
  }
}

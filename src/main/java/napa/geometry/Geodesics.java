package napa.geometry;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import napa.math.Vectors;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * Distances along a mesh: the shortest path over edges, and straight across pairs of triangles.
 *
 * @param starts where each vertex's steps begin, and last where they all end
 */
public record Geodesics(int[] starts, int[] targets, double[] lengths) {
  public static Geodesics of(Mesh mesh) {
    int[] corners = mesh.triangles();
    IntStream.Builder ends = IntStream.builder();
    DoubleStream.Builder spans = DoubleStream.builder();

    // Sorted by their edges, the two corners that face each other across one are consecutive.
    int[] facing =
        Vectors.order(
            Vectors.of(
                corners.length,
                corner ->
                    (double) Math.min(next(corners, corner, 1), next(corners, corner, 2))
                            * mesh.vertexCount()
                        + Math.max(next(corners, corner, 1), next(corners, corner, 2))));
    for (int k = 0; k < facing.length; k++) {
      int a = next(corners, facing[k], 1);
      int b = next(corners, facing[k], 2);
      if (k > 0
          && a + b == next(corners, facing[k - 1], 1) + next(corners, facing[k - 1], 2)
          && (a == next(corners, facing[k - 1], 1) || b == next(corners, facing[k - 1], 1))) {
        double across =
            across(
                mesh.point(a),
                mesh.point(b),
                mesh.point(corners[facing[k]]),
                mesh.point(corners[facing[k - 1]]));
        if (across >= 0) {
          ends.add(corners[facing[k]]).add(corners[facing[k - 1]]);
          spans.add(across);
        }
      } else {
        ends.add(a).add(b);
        spans.add(mesh.point(a).distance(mesh.point(b)));
      }
    }
    int[] pairs = ends.build().toArray();
    double[] byPair = spans.build().toArray();
    int[] starts = new int[mesh.vertexCount() + 1];
    Arrays.stream(pairs).forEach(vertex -> starts[vertex]++);
    Arrays.parallelPrefix(starts, Integer::sum);
    Geodesics steps = new Geodesics(starts, new int[pairs.length], new double[pairs.length]);
    for (int end = 0; end < pairs.length; end++) {
      int step = --starts[pairs[end]];
      steps.targets[step] = pairs[end ^ 1];
      steps.lengths[step] = byPair[end / 2];
    }
    return steps;
  }

  /** Dijkstra's search, whose arrays serve one source after another. */
  public final class Search {
    private final double[] distances = Vectors.filled(starts.length - 1, Double.POSITIVE_INFINITY);
    private final int[] reached = new int[distances.length];
    private int count;
    private long[] heap = new long[64];
    private int waiting;

    /** The vertices within a distance of the source. */
    public int[] around(int source, double reach) {
      for (; count > 0; count--) {
        distances[reached[count - 1]] = Double.POSITIVE_INFINITY;
      }
      visit(source, 0);
      while (waiting > 0) {
        long first = pop();
        int vertex = (int) first;
        double distance = distances[vertex];
        for (int step = starts[vertex];
            first == key(vertex, distance) && step < starts[vertex + 1];
            step++) {
          double further = distance + lengths[step];
          if (further < distances[targets[step]] && further <= reach) {
            visit(targets[step], further);
          }
        }
      }
      return Arrays.copyOf(reached, count);
    }

    /** From the last source. */
    public double to(int vertex) {
      return distances[vertex];
    }

    private void visit(int vertex, double distance) {
      if (distances[vertex] == Double.POSITIVE_INFINITY) {
        reached[count++] = vertex;
      }
      distances[vertex] = distance;
      heap = waiting < heap.length ? heap : Arrays.copyOf(heap, 2 * waiting);
      long key = key(vertex, distance);
      int at = waiting++;
      for (; at > 0 && heap[(at - 1) / 2] > key; at = (at - 1) / 2) {
        heap[at] = heap[(at - 1) / 2];
      }
      heap[at] = key;
    }

    private long pop() {
      long first = heap[0];
      long last = heap[--waiting];
      int at = 0;
      for (int child = 1; child < waiting; child = 2 * at + 1) {
        child += child + 1 < waiting && heap[child + 1] < heap[child] ? 1 : 0;
        if (heap[child] >= last) {
          break;
        }
        heap[at] = heap[child];
        at = child;
      }
      heap[at] = last;
      return first;
    }

    private static long key(int vertex, double distance) {
      return ((long) Float.floatToRawIntBits((float) distance) << Integer.SIZE) | vertex;
    }
  }

  private static int next(int[] corners, int corner, int steps) {
    return corners[corner - corner % 3 + (corner + steps) % 3];
  }

  /** From c to d with both triangles on the edge ab laid flat, or −1 if that line leaves them. */
  private static double across(Vector3D a, Vector3D b, Vector3D c, Vector3D d) {
    Vector3D edge = b.subtract(a);
    double length = edge.getNorm();
    double x1 = c.subtract(a).dotProduct(edge) / length;
    double x2 = d.subtract(a).dotProduct(edge) / length;
    double y1 = c.subtract(a).crossProduct(edge).getNorm() / length;
    double y2 = d.subtract(a).crossProduct(edge).getNorm() / length;
    double crossing = x1 + (x2 - x1) * y1 / (y1 + y2);
    return crossing > 0 && crossing < length ? Math.hypot(x1 - x2, y1 + y2) : -1;
  }
}

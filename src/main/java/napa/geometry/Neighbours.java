package napa.geometry;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import napa.math.Vectors;

/** Which locations of a domain touch. Those of separate series never do. */
public interface Neighbours {
  /** Takes pairs of neighbours, by their places among the given locations. */
  interface Links {
    void link(int one, int other);

    /** Whether a further link between the two would add nothing. */
    default boolean joined(int one, int other) {
      return false;
    }
  }

  /** What makes two locations neighbours, in words. */
  String rule();

  /** Links each pair of neighbours among some locations, which are in ascending order. */
  void link(int[] locations, Links links);

  /** What each location adds to the extent of a cluster. */
  default double[] sizes(int[] locations) {
    return Vectors.filled(locations.length, 1);
  }

  /**
   * For a map over some locations, a graph whose sets of one sign are its clusters at any height.
   */
  default Function<double[], Graph> graphs(int[] locations) {
    Graph graph = Graph.of(links -> link(locations, links), sizes(locations));
    return z -> graph;
  }

  record OnGrid(Voxels voxels, int connectivity) implements Neighbours {
    @Override
    public String rule() {
      return "voxels that share " + shared(connectivity);
    }

    @Override
    public void link(int[] locations, Links links) {
      link(
          voxels.grid(),
          connectivity,
          Arrays.stream(locations).map(voxels::offset).toArray(),
          links);
    }

    private static String shared(int connectivity) {
      return connectivity == 6
          ? "a face"
          : connectivity == 18 ? "a face or an edge" : "a face, an edge or a corner";
    }

    private static void link(Grid grid, int connectivity, int[] offsets, Links links) {
      int[] places = Vectors.inverse(offsets, grid.voxelCount());
      int mostAxes = connectivity == 6 ? 1 : connectivity == 18 ? 2 : 3;
      // Of the 27 steps, the first 13 lead to earlier voxels.
      int[][] steps =
          IntStream.range(0, 13)
              .mapToObj(k -> new int[] {k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1})
              .filter(step -> Arrays.stream(step).map(Math::abs).sum() <= mostAxes)
              .toArray(int[][]::new);
      int[] shape = grid.shape();
      for (int place = 0; place < offsets.length; place++) {
        int i = grid.index(offsets[place], 0);
        int j = grid.index(offsets[place], 1);
        int k = grid.index(offsets[place], 2);
        for (int[] step : steps) {
          int x = i + step[0];
          int y = j + step[1];
          int z = k + step[2];
          int other =
              x < 0 || x == shape[0] || y < 0 || y == shape[1] || z < 0
                  ? -1
                  : places[x + shape[0] * (y + shape[1] * z)];
          if (other >= 0) {
            links.link(place, other);
          }
        }
      }
    }
  }

  record OnMesh(Surface surface, int connectivity) implements Neighbours {
    @Override
    public String rule() {
      return "vertices that share an edge"
          + (surface.hasVoxels()
              ? ", or voxels of one structure that share " + OnGrid.shared(connectivity)
              : "");
    }

    /** A vertex has its area, and a voxel counts 1, as in a volume. */
    @Override
    public double[] sizes(int[] locations) {
      double[] areas = surface.areas();
      return Vectors.of(
          locations.length,
          k -> surface.isVoxels(surface.series(locations[k])) ? 1 : areas[locations[k]]);
    }

    @Override
    public void link(int[] locations, Links links) {
      int[] places = Vectors.inverse(locations, surface.size());
      int[] voxels =
          IntStream.range(0, locations.length)
              .filter(place -> surface.isVoxels(surface.series(locations[place])))
              .toArray();
      if (voxels.length > 0) {
        OnGrid.link(
            surface.cifti().orElseThrow().grid(),
            connectivity,
            Arrays.stream(voxels).map(place -> surface.voxelOffset(locations[place])).toArray(),
            (one, other) -> {
              if (surface.series(locations[voxels[one]])
                  == surface.series(locations[voxels[other]])) {
                links.link(voxels[one], voxels[other]);
              }
            });
      }
      int[] ends = surface.edges();
      for (int end = 0; end < ends.length; end += 2) {
        if (places[ends[end]] >= 0 && places[ends[end + 1]] >= 0) {
          links.link(places[ends[end]], places[ends[end + 1]]);
        }
      }
    }
  }
}

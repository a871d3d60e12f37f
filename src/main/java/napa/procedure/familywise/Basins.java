package napa.procedure.familywise;

import napa.geometry.Graph;

/**
 * Divides a map among its summits: each place belongs where its highest neighbour does. Finding
 * these in the order of memory spares {@link Tfce} a search for neighbours in the order of height,
 * which would miss the cache at every step.
 *
 * @param of each place's basin
 * @param starts where each place's passes begin, and last where they all end
 * @param passes the other basins in which a place has a higher neighbour
 */
record Basins(int count, int[] of, int[] starts, int[] passes) {
  /** Takes the places with z ≠ 0, by falling |z|. */
  static Basins of(double[] z, int[] falling, Graph graph) {
    int size = falling.length;
    int[] heights = new int[z.length];
    for (int k = 0; k < size; k++) {
      heights[falling[k]] = size - k;
    }
    for (int place = 0; place < z.length; place++) {
      heights[place] *= z[place] > 0 ? 1 : -1;
    }
    int[] highest = highestAround(heights, graph);
    int[] basins = new int[z.length];
    int count = 0;
    for (int place : falling) {
      int above = falling[size - highest[place]];
      basins[place] = above == place ? count++ : basins[above];
    }
    return withPasses(count, basins, heights, graph);
  }

  /** The greatest height of a place's own sign, its own included. */
  private static int[] highestAround(int[] heights, Graph graph) {
    int[] starts = graph.starts();
    int[] neighbours = graph.neighbours();
    int[] highest = new int[heights.length];
    for (int place = 0; place < heights.length; place++) {
      int sign = Integer.signum(heights[place]);
      int best = sign * heights[place];
      for (int link = starts[place]; link < starts[place + 1]; link++) {
        best = Math.max(best, sign * heights[neighbours[link]]);
      }
      highest[place] = best;
    }
    return highest;
  }

  private static Basins withPasses(int count, int[] basins, int[] heights, Graph graph) {
    int[] links = graph.starts();
    int[] neighbours = graph.neighbours();
    int[] starts = new int[basins.length + 1];
    int[] passes = new int[neighbours.length / 2 + 1];
    int used = 0;
    for (int place = 0; place < basins.length; place++) {
      int sign = Integer.signum(heights[place]);
      int own = sign * heights[place];
      for (int link = links[place]; link < links[place + 1]; link++) {
        int other = basins[neighbours[link]];
        passes[used] = other;
        // Kept if higher and in another basin. Sign bits say so without an unpredictable branch.
        used += ((own - sign * heights[neighbours[link]]) & -(other ^ basins[place])) >>> 31;
      }
      starts[place + 1] = used;
    }
    return new Basins(count, basins, starts, passes);
  }
}

package napa.geometry;

import java.util.Arrays;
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

  static Neighbours of(Domain domain) {
    if (domain instanceof Voxels voxels) {
      return new Faces(voxels);
    }
    return domain instanceof Surface surface
            && IntStream.range(0, surface.meshes().size())
                .allMatch(series -> surface.hasTriangles(series) || surface.isVoxels(series))
        ? new Edges(surface)
        : new NearbyPoints(domain);
  }

  /** What makes two locations neighbours, in words. */
  String rule();

  /** Links each pair of neighbours among some locations, which are in ascending order. */
  void link(int[] locations, Links links);

  record Faces(Voxels voxels) implements Neighbours {
    @Override
    public String rule() {
      return "voxels that share a face";
    }

    @Override
    public void link(int[] locations, Links links) {
      link(voxels.grid(), Arrays.stream(locations).map(voxels::offset).toArray(), links);
    }

    private static void link(Grid grid, int[] offsets, Links links) {
      int[] places = Vectors.inverse(offsets, grid.voxelCount());
      for (int place = 0; place < offsets.length; place++) {
        for (int axis = 0; axis < 3; axis++) {
          int before = offsets[place] - grid.stride(axis);
          if (grid.index(offsets[place], axis) > 0 && places[before] >= 0) {
            links.link(place, places[before]);
          }
        }
      }
    }
  }

  record Edges(Surface surface) implements Neighbours {
    @Override
    public String rule() {
      return "vertices that share an edge"
          + (surface.cifti().filter(file -> file.shape().length > 0).isPresent()
              ? ", or voxels of one structure that share a face"
              : "");
    }

    @Override
    public void link(int[] locations, Links links) {
      int[] places = Vectors.inverse(locations, surface.size());
      int[] voxels =
          IntStream.range(0, locations.length)
              .filter(place -> surface.isVoxels(surface.series(locations[place])))
              .toArray();
      if (voxels.length > 0) {
        Faces.link(
            surface.cifti().orElseThrow().grid(),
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

package napa.io.cohort.images;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.image.Alignment;
import napa.io.image.Header;
import napa.io.image.Meshes;
import napa.space.Domain;
import napa.space.Mesh;
import napa.space.Surface;
import org.apache.hadoop.fs.Path;

/** One surface for each series. A file holds a value for every vertex, in the surface's order. */
record SurfaceSpace(List<Path> surfaces) implements Space {
  private static final Alignment IN_ORDER = new Alignment(0, 1, 0, 0);

  static SurfaceSpace of(Storage storage, String surface, Series series) {
    return new SurfaceSpace(
        IntStream.range(0, series.count())
            .mapToObj(index -> storage.resolve(series.fill(surface, index)))
            .toList());
  }

  Surface domain(Storage storage, Series series, Optional<String> mask) {
    List<Mesh> meshes = surfaces.stream().map(path -> Meshes.read(storage, path)).toList();
    List<BitSet> inside = new ArrayList<>();
    for (int index = 0; index < meshes.size(); index++) {
      int vertexCount = meshes.get(index).vertexCount();
      Path surface = surfaces.get(index);
      if (mask.isPresent()) {
        inside.add(
            Mask.read(
                storage,
                storage.resolve(series.fill(mask.get(), index)),
                header -> {
                  requireVertices(header, surface, vertexCount);
                  return vertex -> vertex;
                }));
      } else {
        inside.add(new BitSet());
        inside.get(index).set(0, vertexCount);
      }
    }
    return new Surface(meshes, inside, series.names());
  }

  @Override
  public Alignment align(Domain domain, Header image, int series) {
    requireVertices(image, surfaces.get(series), ((Surface) domain).vertexCount(series));
    return IN_ORDER;
  }

  @Override
  public int offset(Domain domain, Alignment alignment, int location) {
    return ((Surface) domain).vertex(location);
  }

  private static void requireVertices(Header image, Path surface, int vertexCount) {
    if (image.frameSize() != vertexCount) {
      throw new InputException(
          "%s holds %s values, but %s has %s vertices. Resample the data to that surface first."
              .formatted(image.file(), image.frameSize(), Storage.display(surface), vertexCount));
    }
  }
}

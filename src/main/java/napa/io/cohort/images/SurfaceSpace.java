package napa.io.cohort.images;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Mesh;
import napa.geometry.Surface;
import napa.io.Storage;
import napa.io.image.Alignment;
import napa.io.image.Header;
import napa.io.image.Hemisphere;
import napa.io.image.Meshes;
import org.apache.hadoop.fs.Path;

/** One surface for each series. A file holds a value for every vertex, in the surface's order. */
record SurfaceSpace(List<Path> surfaces) implements Space {
  private static final Alignment IN_ORDER = new Alignment(0, 1, 0, 0);

  static SurfaceSpace of(Storage storage, String surface, SeriesColumn series) {
    return new SurfaceSpace(
        IntStream.range(0, series.count())
            .mapToObj(index -> storage.resolve(series.fill(surface, index)))
            .toList());
  }

  /** A mesh that names no structure takes the one that is {@code known} for its series. */
  Surface domain(
      SeriesColumn series, Mask masks, Optional<String> mask, IntFunction<String> known) {
    Storage storage = masks.storage();
    List<Mesh> meshes = new ArrayList<>();
    for (Path path : surfaces) {
      Mesh mesh = Meshes.read(storage, path);
      meshes.add(
          mesh.structure().isEmpty()
              ? new Mesh(mesh.coordinates(), mesh.triangles(), known.apply(meshes.size()))
              : mesh);
    }
    List<BitSet> inside = new ArrayList<>();
    for (int index = 0; index < meshes.size(); index++) {
      Mesh mesh = meshes.get(index);
      Path surface = surfaces.get(index);
      if (mask.isPresent()) {
        inside.add(
            masks.read(
                storage.resolve(series.fill(mask.get(), index)),
                header -> {
                  requireFit(header, surface, mesh);
                  return vertex -> vertex;
                }));
      } else {
        inside.add(new BitSet());
        inside.get(index).set(0, mesh.vertexCount());
      }
    }
    return new Surface(meshes, inside, series.names());
  }

  @Override
  public Alignment align(Domain domain, Header image, int series) {
    requireFit(image, surfaces.get(series), ((Surface) domain).meshes().get(series));
    return IN_ORDER;
  }

  @Override
  public int offset(Domain domain, Alignment alignment, int location) {
    return ((Surface) domain).vertex(location);
  }

  static InputException mixed(String file, Hemisphere side, String other, Hemisphere otherSide) {
    return new InputException(
        "%s belongs to the %s hemisphere, but %s to the %s. Give each hemisphere its own surface, with --series to test both."
            .formatted(file, side, other, otherSide));
  }

  private static void requireFit(Header image, Path surface, Mesh mesh) {
    Optional<Hemisphere> own = Hemisphere.of(image.structure(), image.file());
    Optional<Hemisphere> expected = Hemisphere.of(mesh.structure(), "");
    if (own.isPresent() && expected.isPresent() && !own.equals(expected)) {
      throw mixed(
          image.file(), own.get(), "the data on " + Storage.display(surface), expected.get());
    }
    int vertexCount = mesh.vertexCount();
    if (image.frameSize() != vertexCount) {
      throw new InputException(
          "%s holds %s values, but %s has %s vertices. Resample the data to that surface first."
              .formatted(image.file(), image.frameSize(), Storage.display(surface), vertexCount));
    }
  }
}

package napa.io.cohort.images;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Mesh;
import napa.geometry.Surface;
import napa.io.Storage;
import napa.io.image.Alignment;
import napa.io.image.Header;
import napa.io.image.Meshes;
import napa.io.image.SurfaceFiles;
import org.apache.hadoop.fs.Path;

/** One surface for each series. A file holds a value for every vertex, in the surface's order. */
record SurfaceSpace(List<Path> surfaces, List<String> structures, int[] vertexCounts)
    implements Space {

  /** Every task gets a copy of this, so it leaves the meshes behind. */
  static SurfaceSpace of(List<Path> surfaces, Surface surface) {
    return new SurfaceSpace(
        surfaces,
        surface.meshes().stream().map(Mesh::structure).toList(),
        surface.meshes().stream().mapToInt(Mesh::vertexCount).toArray());
  }

  static List<Path> paths(Storage storage, String surface, SeriesColumn series) {
    return IntStream.range(0, series.count())
        .mapToObj(
            index ->
                new SurfaceFiles(storage, surface, series.names())
                    .path(
                        index,
                        series.structure(index),
                        file -> Meshes.read(storage, file).structure()))
        .toList();
  }

  /** A mesh whose file names no structure gets the one that is {@code known} for its series. */
  static Surface domain(
      List<Path> surfaces,
      SeriesColumn series,
      Mask masks,
      Optional<String> mask,
      IntFunction<String> known) {
    Storage storage = masks.storage();
    List<Mesh> meshes = new ArrayList<>();
    for (Path path : surfaces) {
      Mesh mesh = Meshes.read(storage, path);
      meshes.add(
          mesh.structure().isEmpty()
              ? new Mesh(mesh.coordinates(), mesh.triangles(), known.apply(meshes.size()))
              : mesh);
    }
    List<BitSet> inside =
        IntStream.range(0, meshes.size())
            .mapToObj(
                index ->
                    masks.onMesh(
                        mask.map(
                            given ->
                                new SurfaceFiles(storage, given, series.names())
                                    .values(index, meshes.get(index), false)),
                        meshes.get(index)))
            .toList();
    if (inside.stream().allMatch(BitSet::isEmpty)) {
      throw Mask.empty(mask.orElse(""));
    }
    return new Surface(meshes, inside, series.names());
  }

  @Override
  public Optional<Alignment> align(Header image, int series) {
    if (image.contents().cifti() != null) {
      throw new InputException(
          image.file()
              + " is CIFTI, unlike the first subject's file. Give every subject the same kind.");
    }
    SurfaceFiles.requireFit(
        image.file(),
        image.structure(),
        image.frameSize(),
        "the data on " + Storage.display(surfaces.get(series)),
        structures.get(series),
        vertexCounts[series]);
    return Optional.of(IN_ORDER);
  }
}

package napa.io.image;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.geometry.BrainModels;
import napa.geometry.Mesh;
import napa.io.Storage;
import napa.math.Vectors;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.hadoop.fs.Path;

/**
 * The files that an option names for the series of a surface: masks, atlases, underlays and meshes.
 */
public record SurfaceFiles(Storage storage, String given, List<String> seriesNames) {
  /** One series' values by vertex, and the names of its numbers. */
  public record Values(String file, double[] byVertex, Map<Integer, String> labels) {}

  /**
   * That of a series: with its name in place of {hemi} or the like, or from a list the one of its
   * hemisphere, or else the one at its place.
   */
  public Path path(int series, String structure, Function<Path, String> structureOf) {
    List<Path> listed = storage.resolveEach(given, storage::resolve);
    if (listed.size() == 1) {
      return seriesNames.isEmpty() || storage.exists(listed.get(0))
          ? listed.get(0)
          : storage.resolve(
              given.replaceAll("\\{[^{}/]+}", Matcher.quoteReplacement(seriesNames.get(series))));
    }
    Optional<Hemisphere> side = Hemisphere.of(structure, "");
    Path atPlace = listed.get(Math.min(series, listed.size() - 1));
    if (side.isEmpty()) {
      return atPlace;
    }
    // Each file is read once, and that at the series' own place is preferred.
    Map<Path, String> structures = new LinkedHashMap<>();
    Stream.concat(Stream.of(atPlace), listed.stream())
        .forEach(file -> structures.computeIfAbsent(file, structureOf));
    // A side can have two structures, as the cortex and the cerebellum.
    return structures.entrySet().stream()
        .filter(file -> Hemisphere.of(file.getValue(), file.getKey().getName()).equals(side))
        .min(Comparator.comparing(file -> !file.getValue().equals(structure)))
        .map(Map.Entry::getKey)
        .orElse(atPlace);
  }

  public boolean areCifti() {
    try (Image image = Images.open(storage, path(0, "", file -> ""))) {
      return image.header().contents().cifti() != null;
    }
  }

  /** Refuses a mesh of the other hemisphere, or one with other vertices. */
  public Mesh mesh(int series, String structure, int vertexCount) {
    Path path = path(series, structure, file -> Meshes.read(storage, file).structure());
    Mesh mesh = Meshes.read(storage, path);
    requireFit(
        Storage.display(path),
        mesh.structure(),
        mesh.vertexCount(),
        "the data",
        structure,
        vertexCount);
    return mesh;
  }

  /** NaN where a CIFTI file has no value. Only such a file has any for a series of voxels. */
  public Values values(int series, Mesh mesh, boolean voxels) {
    Path path =
        path(
            series,
            mesh.structure(),
            file -> {
              try (Image image = Images.open(storage, file)) {
                return image.header().structure();
              }
            });
    try (Image image = Images.open(storage, path)) {
      Header header = image.header();
      header.requireOneFrame();
      Frame frame = image.next();
      Contents contents = header.contents();
      double[] values = Vectors.filled(mesh.vertexCount(), Double.NaN);
      if (contents.cifti() != null) {
        int[] columns = columns(header.file(), contents.cifti(), mesh, voxels);
        Arrays.setAll(
            values, vertex -> columns[vertex] < 0 ? Double.NaN : frame.get(columns[vertex]));
      } else if (!voxels) {
        requireFit(
            header.file(),
            header.structure(),
            contents.open() ? Math.max(frame.size(), values.length) : frame.size(),
            "the surface",
            mesh.structure(),
            values.length);
        Arrays.setAll(values, vertex -> vertex < frame.size() ? frame.get(vertex) : 0);
      }
      return new Values(
          header.file(), values, contents.labels().stream().findFirst().orElse(Map.of()));
    }
  }

  public static void requireFit(
      String file,
      String structure,
      int vertices,
      String other,
      String otherStructure,
      int otherVertices) {
    Optional<Hemisphere> own = Hemisphere.of(structure, file);
    Optional<Hemisphere> expected = Hemisphere.of(otherStructure, "");
    if (own.isPresent() && expected.isPresent() && !own.equals(expected)) {
      throw mixed(file, own.get(), other, expected.get());
    }
    if (vertices != otherVertices) {
      throw new InputException(
          "%s holds %s values, but %s has %s vertices. Resample the data to that surface first, as with mri_surf2surf --trgsubject fsaverage, or wb_command -metric-resample."
              .formatted(file, vertices, other, otherVertices));
    }
  }

  public static InputException mixed(
      String file, Hemisphere side, String other, Hemisphere otherSide) {
    return new InputException(
        "%s belongs to the %s hemisphere, but %s to the %s. Give each hemisphere its own surface, with --series to test both."
            .formatted(file, side, other, otherSide));
  }

  private static int[] columns(String file, BrainModels cifti, Mesh mesh, boolean voxels) {
    if (mesh.structure().isEmpty()) {
      throw new InputException(
          file
              + " is CIFTI, so the surface must say which structure it is, or be named like lh.white.");
    }
    BrainModels.Model model =
        cifti.models().stream()
            .filter(
                one -> one.name().equals(mesh.structure()) && (one.vertexCount() == 0) == voxels)
            .findFirst()
            .orElse(null);
    if (model == null) {
      return IntStream.range(0, mesh.vertexCount()).map(vertex -> -1).toArray();
    }
    if (!voxels) {
      requireFit(
          file,
          model.name(),
          model.vertexCount(),
          "the surface",
          mesh.structure(),
          mesh.vertexCount());
      return model.columns();
    }
    Mesh own = cifti.voxels(model);
    Map<Vector3D, Integer> byPosition = new HashMap<>();
    IntStream.range(0, own.vertexCount())
        .forEach(voxel -> byPosition.put(own.point(voxel), model.offset() + voxel));
    return IntStream.range(0, mesh.vertexCount())
        .map(voxel -> byPosition.getOrDefault(mesh.point(voxel), -1))
        .toArray();
  }
}

package napa.io.atlas;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Mesh;
import napa.geometry.Surface;
import napa.io.Storage;
import napa.io.image.SurfaceFiles;
import napa.math.Numerals;
import napa.options.Option;
import napa.options.Options;

/** Reads the atlas, the sulcal depth and the display meshes of a surface. */
public final class SurfaceAnatomy {
  private SurfaceAnatomy() {}

  public static Anatomy read(Storage storage, Options options, Surface surface) {
    Function<Option<String>, Optional<SurfaceFiles>> files =
        option ->
            options
                .get(option)
                .map(given -> new SurfaceFiles(storage, given, surface.seriesNames()));
    List<Anatomy.Sheet> sheets =
        IntStream.range(0, surface.meshes().size())
            .mapToObj(
                series -> {
                  Mesh own = surface.meshes().get(series);
                  Mesh shown =
                      files
                          .apply(Option.DISPLAY_SURFACE)
                          .filter(given -> surface.hasTriangles(series))
                          .map(given -> given.mesh(series, own.structure(), own.vertexCount()))
                          .orElse(own);
                  return new Anatomy.Sheet(
                      new Mesh(shown.coordinates(), own.triangles(), own.structure()),
                      files
                          .apply(Option.BACKGROUND)
                          .filter(given -> surface.hasTriangles(series))
                          .map(given -> given.values(series, own, false).byVertex())
                          .orElse(new double[0]));
                })
            .toList();
    Map<Integer, String> given =
        options
            .get(Option.ATLAS_LABELS)
            .map(file -> RegionNames.read(storage, storage.resolve(file)))
            .orElse(Map.of());
    return new Anatomy(
        files.apply(Option.ATLAS).map(atlas -> atlas(atlas, given, surface)).orElse(null),
        null,
        sheets,
        List.of());
  }

  private static Atlas atlas(SurfaceFiles files, Map<Integer, String> given, Surface surface) {
    List<SurfaceFiles.Values> bySeries =
        IntStream.range(0, surface.meshes().size())
            .mapToObj(
                series ->
                    files.values(series, surface.meshes().get(series), surface.isVoxels(series)))
            .toList();
    int[] regions = new int[surface.size()];
    for (int location = 0; location < regions.length; location++) {
      SurfaceFiles.Values own = bySeries.get(surface.series(location));
      double value = own.byVertex()[surface.vertex(location)];
      if (Math.abs(value - Math.rint(value)) > 0.01) {
        throw new InputException(
            "%s holds the value %s, but --atlas needs a whole region number at each vertex."
                .formatted(own.file(), Numerals.brief(value, 6)));
      }
      regions[location] = (int) Math.max(0, Math.round(value));
    }
    if (Arrays.stream(regions).allMatch(region -> region == 0)) {
      throw new InputException(
          files.given() + " has no region at any analysed vertex. Give --atlas another file.");
    }
    return new Atlas(
        bySeries.stream()
            .map(own -> own.file().replaceFirst(".*/", ""))
            .distinct()
            .collect(Collectors.joining(" and ")),
        regions,
        bySeries.stream().map(own -> given.isEmpty() ? own.labels() : given).toList());
  }
}

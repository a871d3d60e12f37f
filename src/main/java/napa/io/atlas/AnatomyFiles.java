package napa.io.atlas;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.Faults;
import napa.error.InputException;
import napa.geometry.Grid;
import napa.geometry.Template;
import napa.geometry.Voxels;
import napa.io.Storage;
import napa.io.image.Image;
import napa.io.image.Images;
import napa.io.image.Volume;
import napa.options.Option;
import napa.options.Options;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The atlas, its labels and the background. They are read first, so that a bad one costs no run.
 */
public final class AnatomyFiles {
  private static final int MOST_FINE_VOXELS = 8_000_000;

  private final List<String> warnings = new ArrayList<>();
  private final @Nullable Source atlas;
  private final @Nullable Source background;
  private final Map<Integer, String> names;

  private record Source(Path path, Volume image) {}

  private AnatomyFiles(Storage storage, Options options) {
    Path labels =
        options
            .get(Option.ATLAS_LABELS)
            .map(storage::resolve)
            .or(
                () ->
                    options
                        .get(Option.ATLAS)
                        .flatMap(file -> labelsBeside(storage, storage.resolve(file))))
            .orElse(null);
    names = labels == null ? Map.of() : RegionNames.read(storage, labels);
    atlas = options.get(Option.ATLAS).map(file -> open(storage, file, warnings)).orElse(null);
    background =
        options.get(Option.BACKGROUND).map(file -> open(storage, file, warnings)).orElse(null);
    if (atlas != null) {
      SortedSet<Integer> regions = regions(atlas);
      if (labels != null) {
        checkNames(regions, atlas.path, labels);
      } else {
        warnings.add(
            "The regions of %s have only numbers. Give their names with --atlas-labels, or in a .txt or .tsv file of the same name beside it."
                .formatted(atlas.path.getName()));
      }
    }
  }

  public static AnatomyFiles read(Storage storage, Options options) {
    return new AnatomyFiles(storage, options);
  }

  /** As MRIcron and BIDS keep them. BIDS leaves the space and the resolution out of the name. */
  private static Optional<Path> labelsBeside(Storage storage, Path image) {
    String name = image.getName().replaceFirst("(?i)\\.gz$", "");
    String stem = name.replaceFirst("\\.[^.]*$", "");
    return Stream.of(
            name + ".txt",
            stem + ".tsv",
            stem + ".txt",
            stem.replaceAll("_res-[^_]+", "") + ".tsv",
            stem.replaceAll("(tpl|space|res)-[^_]+_", "") + ".tsv")
        .map(file -> storage.resolveBeside(image, file))
        .filter(storage::exists)
        .filter(file -> new Faults().attempt(() -> RegionNames.read(storage, file)).isPresent())
        .findFirst();
  }

  /** Lays the files on the grid of the analysed images. */
  public Anatomy on(Voxels voxels) {
    List<String> doubts = new ArrayList<>(warnings);
    Atlas regions = null;
    if (atlas != null) {
      double[] values = resampled(atlas, voxels, doubts);
      int[] numbers = new int[values.length];
      for (int offset = 0; offset < values.length; offset++) {
        numbers[offset] = (int) Math.round(values[offset]);
      }
      regions = new Atlas(atlas.path.getName(), numbers, names);
    }
    Background underlay = background == null ? null : underlay(background, voxels, doubts);
    return new Anatomy(regions, underlay, List.copyOf(doubts));
  }

  /** As sharp as the image is, within what a page can hold. */
  private static Background underlay(Source source, Voxels voxels, List<String> doubts) {
    Grid grid = voxels.grid();
    Volume image = withUnit(source.image, grid.template().unit());
    Background coarse = Background.of(source.path.getName(), resampled(source, voxels, doubts));
    int fineness =
        (int)
            Math.min(
                Math.rint(Math.cbrt(grid.voxelVolume() / image.grid().voxelVolume())),
                Math.cbrt((double) MOST_FINE_VOXELS / grid.voxelCount()));
    return fineness < 2
        ? coarse
        : new Background(
            coarse.name(),
            coarse.greys(),
            fineness,
            Background.of("", image.nearest(grid.divided(fineness))).greys());
  }

  private static double[] resampled(Source source, Voxels voxels, List<String> doubts) {
    double[] values = source.image.nearest(voxels.grid());
    if (IntStream.range(0, voxels.size())
        .noneMatch(location -> Background.isPresent(values[voxels.offset(location)]))) {
      doubts.add(
          Storage.display(source.path)
              + " covers none of the analysed voxels. Check that it is in the images' space.");
    }
    return values;
  }

  private static Source open(Storage storage, String file, List<String> warnings) {
    Path path = storage.resolve(file);
    try (Image image = Images.open(storage, path)) {
      image.header().caveats().forEach(doubt -> warnings.add(doubt.warning(Storage.display(path))));
    }
    return new Source(path, Volume.read(storage, path));
  }

  private static SortedSet<Integer> regions(Source atlas) {
    SortedSet<Integer> regions = new TreeSet<>();
    double last = 0;
    for (double value : atlas.image.values()) {
      if (value != last && Background.isPresent(value)) {
        // Scaled storage can leave a whole number slightly off.
        if (Math.abs(value - Math.rint(value)) > 0.01 || value < 0 || value > Integer.MAX_VALUE) {
          throw new InputException(
              String.format(
                  Locale.ROOT,
                  "%s holds the value %.6g, but --atlas needs a whole region number, from 0 up, at"
                      + " each voxel. If it was resampled, do that by nearest neighbour.",
                  Storage.display(atlas.path),
                  value));
        }
        regions.add((int) Math.round(value));
        last = value;
      }
    }
    regions.remove(0);
    if (regions.isEmpty()) {
      throw new InputException(
          Storage.display(atlas.path)
              + " holds no region, only zeros. Give --atlas another image.");
    }
    return regions;
  }

  private void checkNames(SortedSet<Integer> regions, Path image, Path labels) {
    List<Integer> unnamed = regions.stream().filter(id -> !names.containsKey(id)).toList();
    if (!unnamed.isEmpty()) {
      String message =
          "%s has no name for %d of the %d regions in %s, such as %d. Check that the two files belong together."
              .formatted(
                  Storage.display(labels),
                  unnamed.size(),
                  regions.size(),
                  Storage.display(image),
                  unnamed.get(0));
      if (unnamed.size() == regions.size()) {
        throw new InputException(message);
      }
      warnings.add(message);
    }
  }

  /** An image that names no unit is taken to have that of the analysed ones. */
  private static Volume withUnit(Volume image, Template.Unit unit) {
    return image.grid().template().unit() == Template.Unit.UNKNOWN
        ? new Volume(image.grid().readIn(unit), image.values())
        : image;
  }
}

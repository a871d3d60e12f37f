package napa.io.cohort.images;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.geometry.Box;
import napa.geometry.Domain;
import napa.geometry.Grid;
import napa.geometry.VolumeSmoothing;
import napa.geometry.Voxels;
import napa.io.image.Alignment;
import napa.io.image.Header;
import napa.io.image.Limits;
import napa.io.image.Resampling;
import napa.math.Vectors;
import org.apache.hadoop.fs.Path;

/**
 * The grid of an analysis. Images on its lattice may have other fields of view.
 *
 * @param reference where the grid comes from, for a message
 * @param interpolates whether images on other lattices are resampled, and not refused
 */
record VolumeSpace(String reference, Grid grid, boolean interpolates) implements Space {
  /** Images of one template overlap by more than this, unless they are slabs of different parts. */
  private static final double LEAST_OVERLAP = 0.25;

  /** That of one image. */
  static VolumeSpace of(Header image, boolean interpolates) {
    if (image.perVertex()) {
      throw new InputException(
          image.file()
              + " holds a value for each vertex of a surface. Say where the vertices lie with --surface, such as lh.white or a .surf.gii file.");
    }
    return new VolumeSpace(image.file(), image.grid(), interpolates);
  }

  /** The most common grid of some volumes, widened to cover all of those on its lattice. */
  static VolumeSpace covering(List<Header> images) {
    Collection<List<Header>> alike =
        images.stream()
            .collect(
                Collectors.groupingBy(
                    image ->
                        Arrays.toString(image.grid().shape()) + Arrays.deepToString(image.affine()),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values();
    VolumeSpace usual =
        of(Collections.max(alike, Comparator.comparingInt(List::size)).get(0), false);
    Box all =
        alike.stream()
            .map(some -> some.get(0))
            .filter(image -> usual.takes(image) && Alignment.of(image.grid(), usual.grid).isEmpty())
            .map(image -> new Resampling(usual.grid, image.grid()).bounds())
            .reduce(new Resampling(usual.grid, usual.grid).bounds(), Box::union);
    return new VolumeSpace(
        usual.reference, usual.grid.between(rounded(all.low()), rounded(all.high())), false);
  }

  /** The voxels inside a mask, or all of them. */
  Voxels domain(Mask masks, Optional<Path> mask) {
    if (mask.isEmpty()) {
      Limits.requireRoom(reference, (long) grid.voxelCount() * Double.BYTES);
      return new Voxels(grid, offset -> true);
    }
    return new Voxels(grid, masks.read(mask.get(), this, 0)::get);
  }

  /** Refuses all the images that it cannot take, in one message. */
  void requireAll(List<Header> images) {
    List<Header> odd = images.stream().filter(image -> !takes(image)).toList();
    if (!odd.isEmpty()) {
      throw new InputException(
          "The grid of %s has %s. %s%s\n%s"
              .formatted(
                  reference,
                  grid.describe(),
                  odd.size() == 1
                      ? "This image has other voxels:"
                      : "These %d images have other voxels:".formatted(odd.size()),
                  Shortlist.lines(
                      odd.stream()
                          .map(image -> image.file() + ": " + image.grid().describe())
                          .toList(),
                      100),
                  odd.stream().allMatch(this::overlaps)
                      ? "If all are in one space, add --resample with an image whose grid they should get. Otherwise register them first, which napa does not do."
                      : "Their fields of view hardly overlap, so they are in another space. Register them first, which napa does not do."));
    }
  }

  @Override
  public Optional<Alignment> align(Header image, int series) {
    Optional<Alignment> alignment = Alignment.of(image.grid(), grid);
    requireAll(alignment.isPresent() ? List.of() : List.of(image));
    return alignment;
  }

  @Override
  public Alignment inOrder() {
    return Alignment.inOrder(grid);
  }

  @Override
  public double[] placed(Header image, double[] values, int series) {
    return align(image, series)
        .map(alignment -> reordered(values, alignment))
        .orElseGet(() -> new Resampling(image.grid(), grid).trilinear(values));
  }

  @Override
  public double[] placedMask(Header mask, double[] values, int series) {
    return Alignment.of(mask.grid(), grid)
        .map(alignment -> reordered(values, alignment))
        .orElseGet(() -> new Resampling(mask.grid(), grid).nearest(values));
  }

  @Override
  public int offset(Domain domain, Alignment alignment, int location) {
    return alignment.offset(grid, domain.offset(location));
  }

  /** Over the whole grid, whatever the mask. */
  @Override
  public UnaryOperator<double[]> smoothing(Domain domain, int fileSeries, double sigma) {
    return new VolumeSmoothing(grid, sigma);
  }

  private boolean takes(Header image) {
    return Alignment.of(image.grid(), grid).isPresent()
        || (overlaps(image) && (interpolates || new Resampling(image.grid(), grid).isOneLattice()));
  }

  private boolean overlaps(Header image) {
    return new Resampling(image.grid(), grid).overlap() >= LEAST_OVERLAP;
  }

  private double[] reordered(double[] values, Alignment alignment) {
    return alignment.equals(inOrder())
        ? values
        : Vectors.of(values.length, offset -> values[alignment.offset(grid, offset)]);
  }

  private static int[] rounded(double[] indices) {
    return DoubleStream.of(indices).mapToInt(index -> (int) Math.round(index)).toArray();
  }
}

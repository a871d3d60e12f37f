package napa.io.cohort.images;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.io.image.Alignment;
import napa.io.image.Header;
import napa.math.Groups;
import napa.math.Vectors;

/** The kind of place that a cohort's images describe: a voxel grid, or surfaces. */
interface Space extends Serializable {
  /** That of surfaces, whose files hold the vertices in their order. */
  Alignment IN_ORDER = new Alignment(0, 1, 0, 0);

  /**
   * How a file stores the values of a series; none if it has other voxels, and must be {@link
   * #placed}. Refuses a file that belongs to another space.
   */
  Optional<Alignment> align(Header image, int series);

  /** The order of the values that have been placed. */
  default Alignment inOrder() {
    return IN_ORDER;
  }

  /** A file's values in this space, with NaN for those that it lacks. */
  default double[] placed(Header image, double[] values, int series) {
    align(image, series);
    return values;
  }

  /** The same for a mask, which may be on any grid. */
  default double[] placedMask(Header mask, double[] values, int series) {
    return placed(mask, values, series);
  }

  /** Whether a file of one series has values of another. */
  default boolean holds(int fileSeries, int series) {
    return fileSeries == series;
  }

  /** Where a location lies in a file that is so aligned. */
  default int offset(Domain domain, Alignment alignment, int location) {
    return domain.offset(location);
  }

  /** Smooths the placed values of a file. On a surface that is within each series and its mask. */
  default UnaryOperator<double[]> smoothing(Domain domain, int fileSeries, double sigma) {
    List<Consumer<double[]>> parts = new ArrayList<>();
    Groups.of(Vectors.indices(domain.size()), domain::series)
        .forEach(
            (series, locations) -> {
              if (holds(fileSeries, series)) {
                UnaryOperator<double[]> smoothing = domain.smoothing(locations, sigma);
                int[] offsets =
                    IntStream.of(locations).map(at -> offset(domain, IN_ORDER, at)).toArray();
                parts.add(
                    values -> {
                      double[] smooth = smoothing.apply(Vectors.select(values, offsets));
                      IntStream.range(0, offsets.length)
                          .forEach(i -> values[offsets[i]] = smooth[i]);
                    });
              }
            });
    return values -> {
      parts.forEach(part -> part.accept(values));
      return values;
    };
  }
}

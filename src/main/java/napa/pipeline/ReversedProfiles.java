package napa.pipeline;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.Shortlist;
import napa.geometry.Domain;
import napa.math.Groups;
import napa.math.Vectors;
import napa.model.Block;
import napa.shard.Shards;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Finds profiles that run the other way, as when a tract's first node is at either end. Turning a
 * profile round flips the sign of its asymmetry, d(x) = y(x) − y(last − x). So where all scans have
 * one shape of asymmetry in about one size, those with the rarer sign are reversed.
 */
final class ReversedProfiles {
  private static final int LEAST_POSITIONS = 10;
  private static final int LEAST_SCANS = 8;

  /** A task holds all the values of a series. */
  private static final long MOST_VALUES = 1 << 24;

  /** The median size over its quartiles' spread, which is 0.8 where asymmetry is only noise. */
  private static final double DISTINCT = 2;

  private static final int ITERATIONS = 30;

  private ReversedProfiles() {}

  /** Takes each row's id. */
  static Optional<String> warning(Shards<TileValues> values, Domain domain, List<String> ids) {
    int count = Math.max(1, domain.seriesNames().size());
    if (domain.dimensions() != 1
        || ids.size() < LEAST_SCANS
        || (long) ids.size() * domain.size() / count > MOST_VALUES) {
      return Optional.empty();
    }
    List<int[]> bySeries =
        values
            .<Block, int[]>exchange(
                count,
                (number, tile) ->
                    Groups.of(
                            Vectors.indices(tile.sites().size()),
                            i -> domain.series(tile.sites().locations()[i]))
                        .entrySet()
                        .stream()
                        .map(
                            series ->
                                new Shards.Parcel<>(
                                    series.getKey(), Block.of(tile, series.getValue())))
                        .toList(),
                (series, parts) -> parts.isEmpty() ? new int[0] : reversed(Block.concat(parts)))
            .collect(rows -> rows);
    List<String> found =
        IntStream.range(0, count)
            .filter(series -> bySeries.get(series).length > 0)
            .mapToObj(
                series ->
                    Shortlist.of(
                            IntStream.of(bySeries.get(series))
                                .mapToObj(ids::get)
                                .distinct()
                                .toList(),
                            20)
                        + (domain.seriesNames().isEmpty()
                            ? ""
                            : " in " + domain.seriesNames().get(series)))
            .toList();
    return Optional.of(found)
        .filter(some -> !some.isEmpty())
        .map(
            some ->
                "These profiles seem to run the other way than most: %s. If their positions count from the other end, turn them round, since that alone makes differences."
                    .formatted(Shortlist.of(some, 5, "; ")));
  }

  static int[] reversed(Block series) {
    int[] order = Vectors.order(series.sites().coordinates()[0]);
    double[][] asymmetries =
        Stream.of(series.values())
            .map(
                y ->
                    Vectors.of(order.length / 2, i -> y[order[i]] - y[order[order.length - 1 - i]]))
            .toArray(double[][]::new);
    double[] sizes = alongFirstComponent(asymmetries);
    double[] magnitudes = Arrays.stream(sizes).filter(Double::isFinite).map(Math::abs).toArray();
    if (order.length < LEAST_POSITIONS || magnitudes.length < LEAST_SCANS) {
      return new int[0];
    }
    double typical = StatUtils.percentile(magnitudes, 50);
    double spread = StatUtils.percentile(magnitudes, 75) - StatUtils.percentile(magnitudes, 25);
    // The quartiles of a few scans can lie close together by chance.
    if (typical <= (DISTINCT + 20.0 / magnitudes.length) * spread) {
      return new int[0];
    }
    double sign =
        Arrays.stream(sizes).filter(Double::isFinite).map(Math::signum).sum() < 0 ? -1 : 1;
    return IntStream.range(0, sizes.length)
        .filter(row -> sign * sizes[row] < -typical / 2)
        .toArray();
  }

  /** By alternating least squares, which allows for gaps. */
  private static double[] alongFirstComponent(double[][] rows) {
    double[] sizes = Vectors.of(rows.length, row -> Math.cos(row));
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      double[] earlier = sizes;
      double[] shape =
          Vectors.of(
              rows[0].length, i -> slope(Vectors.of(rows.length, row -> rows[row][i]), earlier));
      sizes = Vectors.of(rows.length, row -> slope(rows[row], shape));
    }
    return sizes;
  }

  /** Through the origin, of the pairs that are whole. */
  private static double slope(double[] y, double[] x) {
    double products = 0;
    double squares = 0;
    for (int i = 0; i < y.length; i++) {
      if (Double.isFinite(x[i] * y[i])) {
        products += x[i] * y[i];
        squares += x[i] * x[i];
      }
    }
    return products / squares;
  }
}

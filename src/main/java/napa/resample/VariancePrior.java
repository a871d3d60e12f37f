package napa.resample;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.model.Block;
import napa.model.MissingDataRule;
import napa.model.Model;
import napa.model.ModelFitter;
import napa.model.Pooling;
import napa.model.Relabelling;
import napa.model.UnitSkew;
import napa.model.Variance;
import napa.model.VarianceSums;
import napa.shard.Shards;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * Pools the variances of every labelling, from a sample of the locations. The sample is the same
 * for every labelling and tiling.
 *
 * @param poolings by labelling; the observed one is first
 * @param usual the median Ω of shuffled labels
 * @param patchy whether the observed variances change more from place to place than any shuffle's
 * @param unequal whether they do, or differ more on average than any shuffle's
 */
public record VariancePrior(List<Pooling> poolings, double usual, boolean patchy, boolean unequal)
    implements Serializable {
  /** A labelling and its mirror image agree only to the rounding of floats. */
  private static final double TIE = 1e-5;

  /** Ratios lie around 1, so a lead as small as this is rounding too. */
  private static final double LEAST_LEAD = 1e-5;

  /** Finds the usual Ω among these labellings, unless it is given. */
  static VariancePrior of(
      Model model,
      Shards<Block> sample,
      MissingDataRule missingRule,
      Relabelling relabelling,
      OptionalDouble given) {
    Variance variance = model.variance();
    int labellings = relabelling.count() + 1;
    Shards.Shared<Relabelling> shuffled = sample.share(() -> relabelling);
    List<List<VarianceSums>> parts =
        sample.collect(
            block -> {
              List<VarianceSums> own = new ArrayList<>();
              shuffled
                  .get()
                  .run(
                      new ModelFitter(model, missingRule).withValues(block),
                      missingRule,
                      (b, at, fit) -> add(own, b, VarianceSums.of(variance, fit)));
              return own;
            });
    List<VarianceSums> sums = new ArrayList<>();
    parts.forEach(part -> IntStream.range(0, part.size()).forEach(b -> add(sums, b, part.get(b))));
    double[] omega = Vectors.of(labellings, b -> variance.heterogeneity(sums.get(b).ratios()));
    double usual = given.orElseGet(() -> new Median().evaluate(omega));
    boolean patchy = standsOut(omega);
    List<double[]> figures = sums.stream().map(own -> variance.inequalities(own.ratios())).toList();
    boolean unequal =
        patchy
            || IntStream.range(0, figures.get(0).length)
                .anyMatch(k -> standsOut(Vectors.of(labellings, b -> figures.get(b)[k])));
    List<Pooling> poolings = new ArrayList<>();
    IntStream.range(0, labellings)
        .forEach(b -> poolings.add(Pooling.of(sums.get(b), omega[b], usual)));
    if (model.flips()) {
      UnitSkew skew =
          sample.collect(block -> UnitSkew.of(model, block)).stream()
              .reduce(UnitSkew::plus)
              .orElseThrow();
      poolings.set(0, new Pooling(sums.get(0), poolings.get(0).shrinkage(), skew));
    }
    return new VariancePrior(poolings, usual, patchy, unequal);
  }

  /** Keeps only the inequalities that other shuffles show too. */
  VariancePrior confirmedBy(VariancePrior other) {
    return new VariancePrior(poolings, usual, patchy && other.patchy, unequal && other.unequal);
  }

  public Pooling observed() {
    return poolings.get(0);
  }

  /** Whether the observed value is the largest, and not only because all are equal. */
  private static boolean standsOut(double[] values) {
    double lead = values[0] - new Median().evaluate(values);
    return lead > LEAST_LEAD
        && Arrays.stream(values).allMatch(value -> value <= values[0] + TIE * lead);
  }

  private static void add(List<VarianceSums> sums, int labelling, VarianceSums more) {
    if (labelling == sums.size()) {
      sums.add(more);
    } else {
      sums.set(labelling, sums.get(labelling).plus(more));
    }
  }
}

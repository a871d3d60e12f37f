package napa.report.findings;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.geometry.Locations;
import napa.io.cohort.Labels;
import napa.math.Vectors;
import napa.model.Block;
import napa.model.Contrast;
import napa.model.MissingDataRule;
import napa.model.Model;
import napa.model.ModelMatrix;
import napa.shard.Column;
import napa.shard.Tile;
import napa.subjects.Participants;

/**
 * The model, fitted within one stratum to the mean of one cluster.
 *
 * @param cluster its number, from 1
 * @param estimate NaN, like the rest, where the stratum alone cannot give one
 * @param margin half of its 95% interval
 */
public record StratumEffect(
    int cluster,
    String stratum,
    int subjects,
    double estimate,
    double standardError,
    double margin) {
  private static final int MOST_CLUSTERS = 10;

  /** By cluster, then stratum. There are none for a test without an estimate, or without strata. */
  public static List<StratumEffect> all(Findings findings) {
    Participants who = findings.summary().participants();
    List<double[]> means = findings.clusterMeans().stream().limit(MOST_CLUSTERS).toList();
    if (who == null
        || means.isEmpty()
        || !findings.isSigned()
        || who.hypothesis().model().hasImages()) {
      return List.of();
    }
    Model whole = who.hypothesis().model();
    Model model =
        new Model(
            new ModelMatrix(whole.matrix().columns(), new int[whole.rows()], whole.units()),
            new Contrast(whole.contrast().weights(), new int[whole.rows()]));
    return who.covariates().stream()
        .filter(
            column ->
                findings
                    .summary()
                    .specification()
                    .stratum()
                    .filter(column.name()::equalsIgnoreCase)
                    .isPresent())
        .flatMap(
            strata ->
                strata.levels().stream()
                    .sorted(Labels.ORDER)
                    .flatMap(
                        level ->
                            within(
                                who,
                                model,
                                means,
                                level,
                                row ->
                                    strata.levels().get((int) strata.values()[row]).equals(level))))
        .sorted(Comparator.comparingInt(StratumEffect::cluster))
        .toList();
  }

  /** The other strata's values count as missing. */
  private static Stream<StratumEffect> within(
      Participants who, Model model, List<double[]> means, String stratum, IntPredicate inside) {
    double[][] values =
        IntStream.range(0, model.rows())
            .mapToObj(
                row ->
                    Vectors.of(
                        means.size(), k -> inside.test(row) ? means.get(k)[row] : Double.NaN))
            .toArray(double[][]::new);
    Tile fits =
        model
            .observe(
                new Block(
                    new Locations(Vectors.indices(means.size()), new double[1][means.size()]),
                    values),
                new MissingDataRule(false, 0))
            .tile();
    int[] places = Vectors.inverse(fits.sites().locations(), means.size());
    return IntStream.range(0, means.size())
        .mapToObj(
            k -> {
              int subjects =
                  (int)
                      IntStream.range(0, values.length)
                          .filter(row -> !Double.isNaN(values[row][k]))
                          .mapToObj(row -> who.members().get(row).id())
                          .distinct()
                          .count();
              int i = places[k];
              return i < 0
                  ? new StratumEffect(k + 1, stratum, subjects, Double.NaN, Double.NaN, Double.NaN)
                  : new StratumEffect(
                      k + 1,
                      stratum,
                      subjects,
                      fits.get(Column.ESTIMATE)[i],
                      fits.get(Column.STANDARD_ERROR)[i],
                      Interval.CI_HIGH.at(fits, i) - fits.get(Column.ESTIMATE)[i]);
            });
  }
}

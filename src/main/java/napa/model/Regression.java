package napa.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.math.Groups;
import napa.math.Moments;
import napa.math.Rows;
import napa.math.Tails;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.Tile;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * A test of some columns of a linear model, with HC2 errors: a t for one, and Wald's F for several.
 *
 * @param nuisance the other columns, the strata's indicators among them
 * @param strata each row's, from 0
 * @param ofMean whether the test is about the mean. There is then no intercept, and relabelling
 *     flips signs, since a permutation would leave the mean as it is
 */
public record Regression(
    List<double[]> tested, List<double[]> nuisance, int[] strata, boolean ofMean)
    implements Design, FreedmanLane.Fitting {
  private static final List<Column> COLUMNS =
      List.of(
          Column.N,
          Column.MEAN,
          Column.ESTIMATE,
          Column.STANDARD_ERROR,
          Column.PLAIN_STATISTIC,
          Column.VARIANCE_RATIO,
          Column.RESIDUAL_DF,
          Column.DF,
          Column.SPREAD,
          Column.SKEWNESS,
          Column.SKEW_FACTOR,
          Column.TIE,
          Column.EFFECT_SIZE,
          Column.STATISTIC,
          Column.P,
          Column.AUXILIARY);

  /** A subject's noise level is drawn towards 1 as if by so many more locations. */
  private static final double PRIOR_LOCATIONS = 10;

  /** Is the mean 0, where every covariate is at its own mean? */
  public static Regression ofMean(int rows, List<double[]> covariates) {
    return new Regression(
        List.of(Vectors.filled(rows, 1)),
        covariates.stream().map(Vectors::centred).toList(),
        new int[rows],
        true);
  }

  @Override
  public int rows() {
    return strata.length;
  }

  @Override
  public boolean isSigned() {
    return tested.size() == 1;
  }

  @Override
  public boolean givesTests() {
    return true;
  }

  @Override
  public Score score() {
    return new RegressionScore(tested.size(), ofMean);
  }

  /** Whether the other columns leave nothing from which to estimate the tested ones. */
  public boolean isConfounded() {
    LinearModel model = model(IntStream.range(0, rows()).toArray());
    return model.confounded || model.basis.size() >= rows();
  }

  /** What each row's value is multiplied by in the first tested coefficient, taken on its own. */
  public double[] weights() {
    LinearModel model = new LinearModel(!ofMean, nuisance, tested.subList(0, 1));
    return Vectors.of(rows(), row -> model.tested(0)[row] / model.testedLength);
  }

  /** The same with its tested columns moved to other subjects of each stratum. */
  public Regression shuffled(long seed) {
    int[] order = new Shuffles(1, seed).permutations(strata)[0];
    return new Regression(
        tested.stream().map(column -> Vectors.select(column, order)).toList(),
        nuisance,
        strata,
        ofMean);
  }

  @Override
  public Relabelling relabelling(Shuffles shuffles) {
    return new FreedmanLane(
        this,
        ofMean ? shuffles.flips(rows()) : shuffles.permutations(strata),
        ofMean,
        new double[0]);
  }

  /** Permutes residuals that are divided by their subject's noise level, which then comes back. */
  @Override
  public Optional<Relabelling> withUnequalVariances(
      Shuffles shuffles, Pooling observed, Shards<Block> sample) {
    if (ofMean) {
      return Optional.empty();
    }
    List<Moments[]> parts = sample.collect(this::relativeSizes);
    double[] scales =
        Vectors.of(
            rows(),
            row -> {
              Moments own = Moments.merged(parts.stream().map(part -> part[row]).toList());
              return (own.count() * own.mean() + PRIOR_LOCATIONS) / (own.count() + PRIOR_LOCATIONS);
            });
    return Optional.of(new FreedmanLane(this, shuffles.permutations(strata), false, scales));
  }

  @Override
  public LinearModel weighted(int[] rows, double[] scales) {
    UnaryOperator<double[]> over =
        all -> Vectors.of(rows.length, r -> all[rows[r]] / scales[rows[r]]);
    return new LinearModel(
        false,
        Stream.concat(Stream.of(Vectors.filled(rows(), 1)), nuisance.stream()).map(over).toList(),
        tested.stream().map(over).toList());
  }

  /** By row: its residuals' sizes over the mean one, which outliers sway less than squares. */
  private Moments[] relativeSizes(Block block) {
    Moments[] byRow = new Moments[rows()];
    Arrays.fill(byRow, Moments.NONE);
    FreedmanLane.byPresentRows(block.values())
        .forEach(
            (present, locations) -> {
              int[] rows = present.stream().toArray();
              LinearModel model = model(rows);
              for (int i : locations) {
                Fit fit = Fit.of(model, block.column(i));
                double[] sizes =
                    Vectors.of(
                        rows.length,
                        r ->
                            model.isFittedExactly(r)
                                ? 0
                                : Math.sqrt(fit.squares()[r] / (1 - model.leverages[r])));
                double mean = Moments.of(sizes).mean();
                IntStream.range(0, rows.length)
                    .filter(r -> !model.isFittedExactly(r))
                    .forEach(
                        r -> byRow[rows[r]] = byRow[rows[r]].merge(Moments.of(sizes[r] / mean)));
              }
            });
    return byRow;
  }

  @Override
  public double labellings() {
    double log = 0;
    for (int[] rows :
        Groups.of(IntStream.range(0, rows()).toArray(), row -> strata[row]).values()) {
      log += CombinatoricsUtils.factorialLog(rows.length);
      for (long alike :
          Arrays.stream(rows)
              .mapToObj(row -> tested.stream().map(column -> column[row]).toList())
              .collect(Collectors.groupingBy(cells -> cells, Collectors.counting()))
              .values()) {
        log -= CombinatoricsUtils.factorialLog((int) alike);
      }
    }
    return ofMean ? Math.pow(2, rows()) : Math.rint(Math.exp(log));
  }

  @Override
  public LinearModel model(int[] rows) {
    return new LinearModel(
        !ofMean,
        nuisance.stream().map(all -> Vectors.select(all, rows)).toList(),
        tested.stream().map(all -> Vectors.select(all, rows)).toList());
  }

  /**
   * Those of the residual sum of squares, and then of HC2's covariances, row by row below the
   * diagonal.
   */
  @Override
  public double[][] errorWeights(LinearModel model, int[] rows) {
    List<double[]> weights =
        new ArrayList<>(List.of(Vectors.filled(rows.length, 1.0 / rows.length)));
    for (int s = 0; s < tested.size(); s++) {
      for (int t = 0; t <= s; t++) {
        weights.add(model.errorWeights(model.tested(s), model.tested(t)));
      }
    }
    return weights.toArray(double[][]::new);
  }

  @Override
  public Tile tests(Tile observed, double[][] fit) {
    int q = tested.size();
    double[] n = observed.get(Column.N);
    double[] residualDf = observed.get(Column.RESIDUAL_DF);
    double[] df = observed.get(Column.DF);
    double[] plain = new double[n.length];
    double[] ratio = new double[n.length];
    double[] traces = new double[n.length];
    double[] own = new double[fit.length];
    for (int i = 0; i < n.length; i++) {
      for (int k = 0; k < own.length; k++) {
        own[k] = fit[k][i];
      }
      double variance = own[q] * n[i] / residualDf[i];
      traces[i] = trace(own) / variance;
      plain[i] = q == 1 ? own[0] / Math.sqrt(variance) : explained(own) / q / variance;
      ratio[i] = q == 1 ? own[2] / variance : plain[i] / (wald(own) * df[i] / (df[i] + q - 1));
    }
    Tile tests = observed.with(Column.PLAIN_STATISTIC, plain).with(Column.VARIANCE_RATIO, ratio);
    return ofMean ? Skew.flipped(tests) : q == 1 ? tests : tests.with(Column.TIE, traces);
  }

  @Override
  public void measure(double[][] values, Strip strip) {
    COLUMNS.forEach(strip::column);
    if (!isSigned()) {
      strip.column(Column.Z);
    }
    FreedmanLane.byPresentRows(values)
        .forEach(
            (present, locations) -> {
              int[] rows = present.stream().toArray();
              LinearModel model =
                  Untested.isEnough(rows.length, rows()) && hasEveryLevel(rows)
                      ? model(rows)
                      : null;
              if (model == null || model.confounded || model.basis.size() >= rows.length) {
                Arrays.stream(locations)
                    .forEach(
                        i ->
                            strip.untested[i] =
                                model == null ? Untested.TOO_FEW_VALUES : Untested.CONFOUNDED);
              } else {
                measure(model, values, rows, locations, strip);
              }
            });
  }

  private void measure(
      LinearModel model, double[][] values, int[] rows, int[] locations, Strip strip) {
    int n = rows.length;
    int q = tested.size();
    double[][] weights = errorWeights(model, rows);
    double df = df(model, weights);
    double residualDf = n - model.basis.size();
    double skewFactor = model.skewFactor();
    double[] tieWeights = model.errorWeights(model.tested(0), Vectors.filled(n, 1.0 / n));
    Optional<WelchsF> welch = WelchsF.of(this, rows);
    for (int i : locations) {
      double[] column = Rows.column(values, rows, i);
      Fit fit = Fit.of(model, column);
      double[] own =
          Vectors.of(
              q + weights.length,
              k -> k < q ? fit.projections()[k] : Vectors.dot(weights[k - q], fit.squares()));
      double variance = fit.residual() / residualDf;
      double wald = wald(own);
      if (fit.isRounding(own[q + 1]) || !Double.isFinite(wald)) {
        strip.untested[i] = Untested.CONSTANT;
        continue;
      }
      strip.column(Column.N)[i] = n;
      strip.column(Column.MEAN)[i] = fit.mean();
      strip.column(Column.SPREAD)[i] = fit.spread();
      strip.column(Column.SKEWNESS)[i] =
          ofMean ? Skew.of(fit.residualCubes(), fit.residual()) : fit.skewness();
      strip.column(Column.SKEW_FACTOR)[i] = skewFactor;
      strip.column(Column.RESIDUAL_DF)[i] = residualDf;
      strip.column(Column.DF)[i] = df;
      strip.column(Column.AUXILIARY)[i] = ofMean ? fit.spread() : fit.mean() / fit.spread();
      strip.column(Column.ESTIMATE)[i] = q == 1 ? own[0] / model.testedLength : Double.NaN;
      strip.column(Column.STANDARD_ERROR)[i] =
          q == 1 ? Math.sqrt(own[2]) / model.testedLength : Double.NaN;
      if (q == 1) {
        double t = own[0] / Math.sqrt(own[2]);
        strip.column(Column.TIE)[i] =
            ofMean ? 0 : Vectors.dot(tieWeights, fit.squares()) * model.testedLength / own[2];
        strip.column(Column.PLAIN_STATISTIC)[i] = own[0] / Math.sqrt(variance);
        strip.column(Column.VARIANCE_RATIO)[i] = own[2] / variance;
        strip.column(Column.EFFECT_SIZE)[i] =
            ofMean
                ? own[0] / model.testedLength / Math.sqrt(variance)
                : own[0] / Math.sqrt(own[0] * own[0] + fit.residual());
        strip.column(Column.STATISTIC)[i] = t;
        strip.column(Column.P)[i] = Tails.student(t, df);
      } else {
        double scaled = wald * df / (df + q - 1);
        WelchsF.Result test =
            welch
                .map(groups -> groups.test(column))
                .orElseGet(() -> new WelchsF.Result(wald, Tails.fisher(scaled, q, df)));
        double twoSided = Math.max(Double.MIN_NORMAL, 2 * Math.min(test.p(), 1 - test.p()));
        strip.column(Column.PLAIN_STATISTIC)[i] = explained(own) / q / variance;
        strip.column(Column.VARIANCE_RATIO)[i] = explained(own) / q / variance / scaled;
        strip.column(Column.EFFECT_SIZE)[i] = explained(own) / (explained(own) + fit.residual());
        strip.column(Column.TIE)[i] = trace(own) / variance;
        strip.column(Column.STATISTIC)[i] = test.f();
        strip.column(Column.Z)[i] = Math.copySign(Tails.normalScore(twoSided), 0.5 - test.p());
        strip.column(Column.P)[i] = twoSided;
      }
    }
  }

  /** Bell and McCaffrey's ν; for several columns, that of a Wishart matrix as noisy as HC2's. */
  private double df(LinearModel model, double[][] weights) {
    int q = tested.size();
    double variance = 0;
    for (int s = 0, k = 1; s < q; s++) {
      for (int t = 0; t <= s; t++, k++) {
        variance += (s == t ? 2 : 4) * Arrays.stream(model.noise(weights[k])).sum();
      }
    }
    return Math.max(1, q * (q + 1) / variance - q + 1);
  }

  /** Where a tested column marks a group, the rule for a group holds for it, and for the rest. */
  private boolean hasEveryLevel(int[] rows) {
    return rows.length == rows()
        || tested.stream()
            .allMatch(
                column -> {
                  double all = Vectors.dot(column, column);
                  double present = Arrays.stream(rows).mapToDouble(row -> column[row]).sum();
                  return ofMean
                      || Arrays.stream(column).anyMatch(cell -> cell != 0 && cell != 1)
                      || (Untested.isEnough(present, (int) all)
                          && Untested.isEnough(rows.length - present, rows() - (int) all));
                });
  }

  /** The mean of HC2's variances of the tested projections. */
  private double trace(double[] fit) {
    int q = tested.size();
    double sum = 0;
    for (int s = 1; s <= q; s++) {
      sum += fit[q + s * (s + 1) / 2];
    }
    return sum / q;
  }

  private double explained(double[] fit) {
    double sum = 0;
    for (int s = 0; s < tested.size(); s++) {
      sum += fit[s] * fit[s];
    }
    return sum;
  }

  /** aᵀV⁻¹a/q, by Cholesky's factor of V. NaN where that has no inverse. */
  private double wald(double[] fit) {
    int q = tested.size();
    double[] lower = Arrays.copyOfRange(fit, q + 1, fit.length);
    double[] solved = Arrays.copyOf(fit, q);
    for (int s = 0, row = 0; s < q; row += ++s) {
      double whole = lower[row + s];
      for (int t = 0, other = 0; t <= s; other += ++t) {
        for (int k = 0; k < t; k++) {
          lower[row + t] -= lower[row + k] * lower[other + k];
        }
        if (t < s) {
          lower[row + t] /= lower[other + t];
          solved[s] -= lower[row + t] * solved[t];
        }
      }
      lower[row + s] = lower[row + s] > 1e-6 * whole ? Math.sqrt(lower[row + s]) : Double.NaN;
      solved[s] /= lower[row + s];
    }
    return Vectors.dot(solved, solved) / q;
  }
}

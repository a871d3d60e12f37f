package napa.study;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.geometry.Locations;
import napa.geometry.Voxels;
import napa.math.Vectors;
import napa.model.Model;
import napa.model.Models;
import napa.model.Regressor;
import napa.study.Recipe.Complication;
import org.jspecify.annotations.Nullable;

/** One draw of a model. Each row has a seed of its own, so any task can make any of them. */
final class Population {
  private static final int SITES = 4;

  final Recipe model;
  final Voxels domain;
  final Locations sites;
  final boolean[] isCase;
  final double[] age;
  final int[] site;

  private final double[][] means;
  private final double[][] deviations;
  private final double[] anatomy;
  private final List<double[]> nuisance;
  private final @Nullable Blur blur;
  private final long[] seeds;
  private final @Nullable LinearDraw linear;

  Population(Recipe model, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    int rows = model.cases() + model.controls();
    Noise noise = model.noise();
    this.model = model;
    domain = model.region().voxels();
    sites = Locations.of(domain, IntStream.range(0, domain.size()).toArray());
    means = model.signal().means(domain, sites, random);
    deviations = new double[][] {noise.first().over(domain), noise.second().over(domain)};
    Noise.Anatomy shared = noise.anatomy();
    double[] folds =
        shared.size() > 0
            ? new Blur(sites, shared.smoothness()).noise(random)
            : new double[domain.size()];
    anatomy = Vectors.of(folds.length, i -> shared.level() + shared.size() * folds[i]);
    blur = noise.smoothness() > 0 ? new Blur(sites, noise.smoothness()) : null;
    seeds = random.longs(rows).toArray();
    isCase = new boolean[rows];
    for (int row = 0; row < rows; row++) {
      isCase[row] = has(Complication.PAIRS) ? row % 2 == 0 : row < model.cases();
    }
    age = Vectors.of(rows, row -> 50 + 10 * (random.nextGaussian() + (isCase[row] ? 0.5 : -0.5)));
    site = new int[rows];
    Arrays.setAll(site, row -> has(Complication.SITES) ? site(row) : 0);
    int fields =
        has(Complication.SITES)
            ? SITES
            : has(Complication.CONFOUNDER)
                    || has(Complication.CONFOUNDER_AND_GAPS)
                    || model.linear() != null
                ? 1
                : 0;
    nuisance = Stream.generate(() -> new Blur(sites, 5).noise(random)).limit(fields).toList();
    linear = model.linear() == null ? null : LinearDraw.of(model.linear(), rows, random);
  }

  /** The difference of the means, case minus control, at each location. */
  double[] truth() {
    return Vectors.of(domain.size(), i -> means[0][i] - means[1][i]);
  }

  boolean has(Complication complication) {
    return model.complication() == complication;
  }

  double[] values(int row) {
    RandomGenerator random = new SplittableRandom(seeds[row]);
    int group = isCase[row] ? 0 : 1;
    Noise.Kind kind = model.noise().kind();
    double[] values = kind.shaped(blur == null ? independent(random) : blur.noise(random));
    double scale = has(Complication.SITES) ? 0.7 + 0.2 * site[row] : 1;
    double exposure = linear == null ? 1 : linear.exposure()[row];
    if (linear != null) {
      group = 0;
      scale = linear.deviation()[row];
    }
    if (has(Complication.QUALITY)) {
      double quality = Math.exp(0.4 * random.nextGaussian());
      scale *= quality;
      exposure *= quality;
    }
    for (int i = 0; i < values.length; i++) {
      values[i] =
          anatomy[i] + exposure * means[group][i] + scale * deviations[group][i] * values[i];
    }
    if (linear != null) {
      add(values, linear.nuisance()[row], nuisance.get(0));
    }
    // At full size, a nuisance would leave much of a binary map constant.
    double size = kind == Noise.Kind.BINARY ? 0.3 : 1;
    switch (model.complication()) {
      case NONE, QUALITY, UNEVEN_WEIGHTS -> {}
      case CONFOUNDER -> add(values, size * (age[row] - 50) / 10, nuisance.get(0));
      case CONFOUNDER_AND_GAPS ->
          Arrays.setAll(
              values,
              i ->
                  random.nextDouble() < 0.05
                      ? Double.NaN
                      : values[i] + size * (age[row] - 50) / 10 * nuisance.get(0)[i]);
      case SITES -> add(values, size, nuisance.get(site[row]));
      case PAIRS -> add(values, 2 * size, independent(new SplittableRandom(~seeds[row - row % 2])));
      case GAPS -> Arrays.setAll(values, i -> random.nextDouble() < 0.1 ? Double.NaN : values[i]);
    }
    if (kind == Noise.Kind.BINARY) {
      Arrays.setAll(values, i -> Double.isNaN(values[i]) ? Double.NaN : values[i] > 1 ? 1 : 0);
    }
    return values;
  }

  /** The design that suits the complication. */
  Model design() {
    Model plain =
        linear != null
            ? linear.design()
            : switch (model.complication()) {
              case NONE, GAPS, SITES, QUALITY, UNEVEN_WEIGHTS ->
                  Models.twoSample(isCase, List.of(), site);
              case PAIRS -> Models.ofPairs(isCase.length / 2);
              case CONFOUNDER, CONFOUNDER_AND_GAPS ->
                  Models.twoSample(isCase, List.of(new Regressor("age", age)), site);
            };
    return has(Complication.UNEVEN_WEIGHTS)
        ? plain.weighted(
            Vectors.of(
                seeds.length,
                row -> Math.exp(1.5 * new SplittableRandom(~seeds[row]).nextGaussian())))
        : plain;
  }

  /** The sites hold 10%, 20%, 30% and 40% of the cases, and the reverse of the controls. */
  private int site(int row) {
    double place =
        isCase[row] ? (row + 0.5) / model.cases() : (row - model.cases() + 0.5) / model.controls();
    int step = Vectors.countBelow(new double[] {0.1, 0.3, 0.6}, place);
    return isCase[row] ? step : SITES - 1 - step;
  }

  private double[] independent(RandomGenerator random) {
    double[] values = new double[domain.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = random.nextGaussian();
      if (model.noise().kind() == Noise.Kind.HEAVY_TAILS) {
        // z/√χ²(3) is t(3) with a variance of 1.
        values[i] /= Math.sqrt(2 * random.nextExponential() + Math.pow(random.nextGaussian(), 2));
      }
    }
    return values;
  }

  private static void add(double[] values, double factor, double[] field) {
    Arrays.setAll(values, i -> values[i] + factor * field[i]);
  }
}

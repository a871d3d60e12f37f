package napa.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.geometry.Locations;
import napa.geometry.Points;
import napa.math.Moments;
import napa.math.Vectors;
import napa.model.Block;
import napa.model.Contrast;
import napa.model.ImageColumn;
import napa.model.MissingDataRule;
import napa.model.Model;
import napa.model.ModelFitter;
import napa.model.ModelMatrix;
import napa.model.Regressor;
import napa.model.Shuffles;
import napa.model.Units;
import napa.options.Options;
import napa.procedure.TestProblem;
import napa.procedure.calibrated.Calibrated;
import napa.shard.Column;
import napa.shard.ListShards;
import napa.testing.MadeCohort;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Prints the rates of docs/validation.md for conjunctions and for an image as a covariate. */
class QuestionsTrial {
  private static final int SIDE = 50;
  private static final int RUNS = 200;
  private static final Points PLANE = MadeCohort.plane(SIDE, SIDE);

  @ParameterizedTest
  @CsvSource({"3.5, 30, 28, 11", "8, 30, 28, 11", "8, 39, 39, 9"})
  void conjunction(double first, int x, int y, int radius) {
    int n = 30;
    double[] a = disc(18, 18, 13);
    double[] b = disc(x, y, radius);
    print(
        "%s and 3.5 at (%d, %d)".formatted(first, x, y),
        1000,
        Vectors.product(a, b),
        random -> {
          double[][] shared = rows(n, row -> noise(random));
          List<TestProblem> parts =
              Stream.of(Vectors.scaled(a, first), Vectors.scaled(b, 3.5))
                  .map(
                      effect -> {
                        double[][] own = rows(n, row -> noise(random));
                        double[][] values =
                            rows(
                                n,
                                row ->
                                    Vectors.of(
                                        SIDE * SIDE,
                                        i ->
                                            0.6 * shared[row][i]
                                                + 0.8 * own[row][i]
                                                + effect[i] / Math.sqrt(n)));
                        var mean =
                            new ModelMatrix(
                                List.of(Regressor.intercept(n)), new int[n], Units.independent(n));
                        return problem(
                            new Model(mean, Contrast.ofColumns(0, 1, new int[n])),
                            block(values, List.of()));
                      })
                  .toList();
          return TestProblem.conjunction(parts).shuffled();
        });
  }

  /**
   * The covariate is higher in the cases, by 1.5 deviations in a wide disc, and explains all of
   * their difference there.
   */
  @ParameterizedTest
  @CsvSource({"0, 30, false", "0, 15, true", "3, 30, false", "-3, 15, true"})
  void imageCovariate(double errors, int cases, boolean skewed) {
    int n = 60;
    double[] atrophy = disc(25, 25, 20);
    double[] effect =
        Vectors.scaled(
            Vectors.sum(disc(15, 15, 7), disc(35, 35, 7)),
            1.2 * errors * Math.sqrt(1.0 / cases + 1.0 / (n - cases)));
    double[] group = Vectors.of(n, row -> row < cases ? 1 : 0);
    print(
        "%s errors, %d cases, skewed %s".formatted(errors, cases, skewed),
        0,
        effect,
        random -> {
          double[][] image =
              rows(n, row -> Vectors.sum(noise(random), Vectors.scaled(atrophy, 1.5 * group[row])));
          double[][] values =
              rows(
                  n,
                  row -> {
                    double[] own = noise(random);
                    return Vectors.of(
                        own.length,
                        i ->
                            5
                                + image[row][i]
                                + group[row] * effect[i]
                                + (skewed ? Math.exp(0.6 * own[i]) / 0.79 : own[i]));
                  });
          var matrix =
              new ModelMatrix(
                  List.of(
                      Regressor.intercept(n),
                      new Regressor("group", group),
                      new Regressor("image", Vectors.of(n, row -> random.nextGaussian()))),
                  new int[n],
                  Units.independent(n),
                  List.of(new ImageColumn(2, 0, Vectors.filled(n, 1))));
          return problem(
              new Model(
                  matrix,
                  Contrast.ofColumns(
                      1, 2, Arrays.stream(group).mapToInt(cell -> (int) cell).toArray())),
              block(values, List.of(block(image, List.of()))));
        });
  }

  private static void print(
      String name, int firstSeed, double[] truth, Function<Random, TestProblem> draw) {
    List<double[]> scores =
        IntStream.range(0, RUNS)
            .parallel()
            .mapToObj(
                run -> {
                  double[] found =
                      MadeCohort.column(
                          new Calibrated()
                              .decide(
                                  draw.apply(
                                      new Random(
                                          new SplittableRandom(firstSeed + run).nextLong()))),
                          Column.DISCOVERY);
                  double hits =
                      IntStream.range(0, truth.length)
                          .filter(i -> truth[i] != 0 && found[i] == 1)
                          .count();
                  return new double[] {
                    (StatUtils.sum(found) - hits) / Math.max(1, StatUtils.sum(found)),
                    hits / (double) Math.max(1, Arrays.stream(truth).filter(x -> x != 0).count())
                  };
                })
            .toList();
    Moments rate = Moments.of(scores.stream().mapToDouble(own -> own[0]).toArray());
    Moments power = Moments.of(scores.stream().mapToDouble(own -> own[1]).toArray());
    System.out.printf(
        Locale.ROOT,
        "| %s | %.3f (%.3f) | %.2f (%.2f) |%n",
        name,
        rate.mean(),
        rate.standardError(),
        power.mean(),
        power.standardError());
    assertThat(rate.mean()).isLessThan(0.05 + 2 * rate.standardError());
  }

  private static TestProblem problem(Model model, Block block) {
    return TestProblem.of(
        PLANE,
        new ListShards<>(List.of(block), 1),
        new ModelFitter(model, MissingDataRule.HALF),
        Options.DEFAULTS,
        new Shuffles(59, Double.hashCode(block.values()[0][0])));
  }

  private static Block block(double[][] values, List<Block> images) {
    return new Block(Locations.of(PLANE, Vectors.indices(SIDE * SIDE)), values, images);
  }

  private static double[][] rows(int count, IntFunction<double[]> row) {
    return IntStream.range(0, count).mapToObj(row).toArray(double[][]::new);
  }

  private static double[] disc(int x, int y, int radius) {
    return Vectors.of(
        SIDE * SIDE,
        i -> Math.hypot(PLANE.coordinate(i, 0) - x, PLANE.coordinate(i, 1) - y) <= radius ? 1 : 0);
  }

  /** Of variance 1, blurred with σ = 1.5 on a torus. */
  private static double[] noise(Random random) {
    double[] bell = Vectors.of(11, k -> Math.exp(-Math.pow((k - 5) / 1.5, 2) / 2));
    double[] kernel = Vectors.scaled(bell, 1 / Math.sqrt(Vectors.dot(bell, bell)));
    double[] field = Vectors.of(SIDE * SIDE, i -> random.nextGaussian());
    for (int axis = 0; axis < 2; axis++) {
      double[] turned = new double[field.length];
      for (int i = 0; i < field.length; i++) {
        for (int k = 0; k < kernel.length; k++) {
          turned[i % SIDE * SIDE + i / SIDE] += kernel[k] * field[i - i % SIDE + (i + k) % SIDE];
        }
      }
      field = turned;
    }
    return field;
  }
}

package napa.study;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import napa.geometry.Locations;
import napa.geometry.Voxels;
import napa.options.Names;
import napa.options.Option;
import napa.options.Options;

/** Scenarios like the cohorts that people have: skewed, binary, lopsided, and with odd shapes. */
final class CohortScenarios {
  private static final SyntheticSpace PLANE = SyntheticSpace.lattice(70, 70);
  private static final Field DISCS =
      Field.constant(0).withBall(1, 9, 20, 20, 1).withBall(1, 9, 50, 45, 1);
  static final SyntheticSpace SMALL_PLANE = SyntheticSpace.lattice(50, 50);
  static final Field SMALL_DISCS =
      Field.constant(0).withBall(1, 7, 15, 15, 1).withBall(1, 7, 37, 33, 1);
  private static final Noise SMOOTH = Noise.of(1, 1).smoothed(Scenarios.SMOOTH);
  private static final Noise.Anatomy LEVEL = new Noise.Anatomy(5, 0, 0);

  private static final double LEAST_EFFECT = 0.2;

  private CohortScenarios() {}

  static List<Scenario> all() {
    Recipe skewed = discs(Noise.Kind.SKEWED, 15, 100, 1);
    Recipe noisy = discs(Noise.Kind.SKEWED, 15, 100, 2);
    List<Scenario> all =
        new ArrayList<>(
            List.of(
                new Scenario("skewed", "signal", skewed),
                new Scenario("mildly-skewed", "signal", discs(Noise.Kind.MILDLY_SKEWED, 20, 80, 1)),
                new Scenario("skewed-noisy", "signal", noisy),
                new Scenario("binary", "signal", discs(Noise.Kind.BINARY, 20, 80, 1)),
                new Scenario(
                    "patches",
                    "signal",
                    patches(SyntheticSpace.lattice(32, 32, 24), 3, 1.5, false)),
                new Scenario(
                    "fine", "signal", patches(SyntheticSpace.lattice(150, 150), 10, 4, false)),
                new Scenario("one-way", "signal", patches(PLANE, 8, 1.5, true)),
                new Scenario("skewed-null", "nulls", skewed.withoutSignal()),
                new Scenario(
                    "binary-null", "nulls", discs(Noise.Kind.BINARY, 20, 80, 1).withoutSignal()),
                new Scenario("skewed-noisy-null", "nulls", noisy.withoutSignal()),
                new Scenario(
                    "patchy-null",
                    "nulls",
                    skewed.withoutSignal().with(SMOOTH.over(LEVEL).withFirst(patchy())))));
    for (Noise.Kind kind : List.of(Noise.Kind.SKEWED, Noise.Kind.BINARY)) {
      Recipe model = discs(kind, 30, 90, 1);
      String suffix = "-" + Names.of(kind);
      all.addAll(
          Scenario.withNull("confounder" + suffix, model.with(Recipe.Complication.CONFOUNDER)));
      all.addAll(Scenario.withNull("sites" + suffix, model.with(Recipe.Complication.SITES)));
      all.addAll(Scenario.withNull("missing" + suffix, model.with(Recipe.Complication.GAPS)));
      all.addAll(
          Scenario.withNull(
              "pairs" + suffix, discs(kind, 40, 40, 1).with(Recipe.Complication.PAIRS)));
    }
    for (int height : new int[] {2, 3, 6, 10}) {
      all.add(new Scenario("rare-" + height, "signal", rare(height)));
    }
    all.addAll(
        Scenario.withNull(
            "missing-adjusted",
            discs(Noise.Kind.SKEWED, 25, 80, 1).with(Recipe.Complication.CONFOUNDER_AND_GAPS)));
    Recipe.Complication quality = Recipe.Complication.QUALITY;
    all.addAll(Scenario.withNull("quality", discs(Noise.Kind.NORMAL, 20, 40, 1).with(quality)));
    all.addAll(Scenario.withNull("quality-slope", linear(LinearDraw.Kind.SLOPE).with(quality)));
    all.addAll(Scenario.withNull("quality-mean", linear(LinearDraw.Kind.ONE_SAMPLE).with(quality)));
    Options least = Options.DEFAULTS.with(Option.MIN_EFFECT, Double.toString(LEAST_EFFECT));
    Field rising =
        (x, y, z) ->
            SMALL_DISCS.at(x, y, z) > 0
                ? LEAST_EFFECT + 3 * Math.sqrt(2.0 / 1000)
                : LEAST_EFFECT * Math.min(1, x / 25);
    all.add(new Scenario("beyond", "signal", large(rising), least));
    all.add(new Scenario("beyond-null", "nulls", large(Field.constant(LEAST_EFFECT)), least));
    all.addAll(meanOfSkewed("mean-skewed", 25));
    all.addAll(meanOfSkewed("mean-few-skewed", 14));
    all.addAll(
        Scenario.withNull(
            "uneven-weights",
            linear(LinearDraw.Kind.SLOPE)
                .with(SMALL_PLANE)
                .with(new Signal.Shape(SMALL_DISCS, 0, 3))
                .with(Recipe.Complication.UNEVEN_WEIGHTS)));
    for (LinearDraw.Kind kind : LinearDraw.Kind.values()) {
      all.add(new Scenario(Names.of(kind), "linear", linear(kind)));
      all.add(new Scenario(Names.of(kind) + "-null", "linear", linear(kind).withoutSignal()));
    }
    return all;
  }

  /** Five cases are so many standard deviations above 100 controls at twelve single locations. */
  private static Recipe rare(double height) {
    Field points = (x, y, z) -> x % 16 == 10 && y % 22 == 12 ? 1 : 0;
    return new Recipe(
        PLANE,
        new Signal.Shape(points, 0, height),
        SMOOTH.over(LEVEL),
        5,
        100,
        Recipe.Complication.NONE);
  }

  private static Recipe large(Field effect) {
    return new Recipe(
        SMALL_PLANE,
        new Signal.Shape(effect, 0, 1),
        SMOOTH.over(LEVEL),
        1000,
        1000,
        Recipe.Complication.NONE);
  }

  /** An effect of 3 standard errors with the skew, one against it, and none. */
  private static List<Scenario> meanOfSkewed(String name, int subjects) {
    Recipe mean =
        linear(LinearDraw.Kind.ONE_SAMPLE)
            .with(SMALL_PLANE)
            .with(SMOOTH.with(Noise.Kind.SKEWED))
            .withSizes(subjects / 2, subjects - subjects / 2);
    return List.of(
        new Scenario(name, "linear", mean.with(new Signal.Shape(SMALL_DISCS, 0, 3))),
        new Scenario(name + "-down", "linear", mean.with(new Signal.Shape(SMALL_DISCS, 0, -3))),
        new Scenario(name + "-null", "linear", mean.withoutSignal()));
  }

  /** The discs of {@code skewed}, with an effect of 3 standard errors. */
  private static Recipe linear(LinearDraw.Kind kind) {
    int rows =
        switch (kind) {
          case SLOPE -> 60;
          case ONE_SAMPLE -> 25;
          case PAIRS_ADJUSTED -> 80;
          default -> 100;
        };
    Noise noise =
        switch (kind) {
          case ONE_SAMPLE -> SMOOTH;
          case SLOPE, SLOPE_FAN -> SMOOTH.over(LEVEL);
          default -> SMOOTH.over(LEVEL).with(Noise.Kind.SKEWED);
        };
    return new Recipe(
            PLANE,
            new Signal.Shape(DISCS, 0, 3),
            noise,
            rows / 2,
            rows - rows / 2,
            kind == LinearDraw.Kind.PAIRS_ADJUSTED
                ? Recipe.Complication.PAIRS
                : Recipe.Complication.NONE)
        .with(kind);
  }

  /** Cases are 3 standard errors higher in two discs; binary ones 0.9, before the cut. */
  private static Recipe discs(Noise.Kind kind, int cases, int controls, double caseDeviation) {
    boolean binary = kind == Noise.Kind.BINARY;
    double error = Math.sqrt(caseDeviation * caseDeviation / cases + 1.0 / controls);
    return new Recipe(
        PLANE,
        new Signal.Shape(DISCS, 0, binary ? 0.9 : 3 * error),
        (binary ? SMOOTH : SMOOTH.over(LEVEL)).with(kind).withFirst(Field.constant(caseDeviation)),
        cases,
        controls,
        Recipe.Complication.NONE);
  }

  private static Recipe patches(
      SyntheticSpace region, double size, double smoothness, boolean oneWay) {
    return new Recipe(
        region,
        new Signal.Patches(size, oneWay ? 0.6 : 0.08, oneWay, smoothness, 4 * Math.sqrt(2.0 / 40)),
        SMOOTH.smoothed(smoothness).over(Scenarios.BASELINE),
        40,
        40,
        Recipe.Complication.NONE);
  }

  /** A standard deviation that changes smoothly over the plane, the same in every draw. */
  private static Field patchy() {
    Voxels plane = PLANE.voxels();
    double[] field =
        new Blur(Locations.of(plane, IntStream.range(0, plane.size()).toArray()), 6)
            .noise(new SplittableRandom(1));
    return (x, y, z) -> Math.exp(0.35 * field[70 * ((int) x - 1) + (int) y - 1]);
  }
}

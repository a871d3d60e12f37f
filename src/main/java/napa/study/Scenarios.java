package napa.study;

import static napa.study.Signal.Mixture.STRONG;
import static napa.study.Signal.Mixture.WEAK;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import napa.options.Option;
import napa.options.Options;
import napa.study.Noise.Anatomy;
import napa.study.Recipe.Complication;
import napa.study.Signal.Mixture;

/** The synthetic scenarios. {@code docs/validation/scenarios.csv} describes each. */
final class Scenarios {
  static final String PAPER = "paper";

  /** The paper's two series of settings: Δ·√20 from 2 to 3, and π from 0.4 to 0.9. */
  static final List<Double> DELTAS = List.of(2.0, 2.2, 2.4, 2.6, 2.8, 3.0);

  static final List<Double> PRIORS = List.of(0.4, 0.5, 0.6, 0.7, 0.8, 0.9);

  private static final Field NOWHERE = Field.constant(0);
  static final Anatomy BASELINE = new Anatomy(3, 1, 5);
  static final double SMOOTH = 1.5;
  private static final double FWHM = 2.355;

  private Scenarios() {}

  static List<Scenario> all() {
    return Stream.of(
            main(), nulls(), designs(), CohortScenarios.all(), irregular(), bandwidths(), paper())
        .flatMap(List::stream)
        .toList();
  }

  static String sweepName(int dimensions, String varied, double value) {
    return String.format(Locale.ROOT, "%dd-%s-%.1f", dimensions, varied, value);
  }

  /** The paper's model, with its own map of π. */
  static Recipe paper(int dimensions, double delta) {
    return paper(dimensions, delta, dimensions == 3 ? 0.7 : 0.8, 0.6);
  }

  /** The setting of the paper's figures of the posterior: β1 = 1/√20 and β2 = 2/√5. */
  static Recipe posterior(int dimensions) {
    double beta = 1 / Math.sqrt(20);
    Field prior = priorMap(dimensions, dimensions == 3 ? 0.7 : 0.8, 0.6);
    return paper(dimensions, STRONG).with(new Mixture(prior, STRONG, beta, beta, false));
  }

  /** Three balls that differ by {@code errors} standard errors, in smooth noise over an anatomy. */
  static Recipe brain(double mm, int perGroup, double errors) {
    Field balls =
        NOWHERE
            .withBall(1, 24, 30, -36, 18)
            .withBall(-1, 20, -30, 14, 8)
            .withBall(1, 14, -10, -66, -12);
    return new Recipe(
        SyntheticSpace.brain(mm),
        new Signal.Shape(balls, 0, 0.05 * errors * Math.sqrt(2.0 / perGroup)),
        Noise.of(0.05, 0.05).smoothed(6 / FWHM).over(new Anatomy(0.5, 0.1, 16 / FWHM)),
        perGroup,
        perGroup,
        Complication.NONE);
  }

  private static Recipe paper(int dimensions, double delta, double first, double second) {
    SyntheticSpace region =
        dimensions == 1
            ? SyntheticSpace.lattice(5000)
            : dimensions == 2
                ? SyntheticSpace.lattice(100, 50)
                : SyntheticSpace.lattice(20, 25, 15);
    return new Recipe(
        region,
        Mixture.of(priorMap(dimensions, first, second), delta),
        Noise.PAPER,
        100,
        100,
        Complication.NONE);
  }

  private static Field priorMap(int dimensions, double first, double second) {
    Field rest = Field.constant(0.05);
    return switch (dimensions) {
      case 1 ->
          rest.withBox(first, 1001, 1200)
              .withBox(first, 2001, 2200)
              .withBox(second, 3001, 3200)
              .withBox(second, 4001, 4200);
      case 2 -> rest.withBox(first, 20, 40, 10, 30).withBox(second, 60, 80, 10, 30);
      default -> rest.withBox(first, 5, 15, 5, 15, 1, 10);
    };
  }

  private static List<Scenario> paper() {
    List<Scenario> sweeps = new ArrayList<>();
    for (int d = 1; d <= 3; d++) {
      for (double delta : DELTAS) {
        sweeps.add(
            new Scenario(sweepName(d, "delta", delta), PAPER, paper(d, delta / Math.sqrt(20))));
      }
      for (double prior : PRIORS) {
        sweeps.add(new Scenario(sweepName(d, "pi", prior), PAPER, paper(d, STRONG, prior, prior)));
      }
    }
    return sweeps;
  }

  private static List<Scenario> main() {
    List<Scenario> main = new ArrayList<>();
    for (int d = 1; d <= 3; d++) {
      main.add(new Scenario(d + "d-weak", "signal", paper(d, WEAK)));
      main.add(new Scenario(d + "d-strong", "signal", paper(d, STRONG)));
    }
    Recipe base = paper(2, WEAK);
    Field discs =
        NOWHERE
            .withBall(1, 6, 20, 20, 1)
            .withBall(1, 6, 60, 30, 1)
            .withBall(1, 6, 40, 75, 1)
            .withBall(1, 6, 80, 80, 1);
    Field balls = NOWHERE.withBall(1, 5, 8, 8, 8).withBall(1, 5, 21, 20, 14);
    Recipe overBaseline = base.with(Noise.PAPER.over(BASELINE));
    Recipe volume =
        base.with(SyntheticSpace.lattice(30, 30, 24))
            .with(Noise.PAPER.over(BASELINE).smoothed(SMOOTH));
    main.addAll(
        List.of(
            new Scenario(
                "mixed-signs",
                "signal",
                base.with(new Mixture(priorMap(2, 0.8, 0.6), WEAK, -WEAK, WEAK, true))),
            new Scenario(
                "heavy-tails", "signal", base.with(Noise.PAPER.with(Noise.Kind.HEAVY_TAILS))),
            new Scenario("baseline", "signal", overBaseline),
            new Scenario(
                "discs",
                "signal",
                overBaseline.with(SyntheticSpace.lattice(100, 100)).with(Mixture.of(discs, 0.5))),
            new Scenario(
                "sparse", "signal", base.with(Mixture.of(Field.constant(0.005), 1.3 * STRONG))),
            new Scenario("small-n", "signal", paper(2, 1.8).withSizes(12, 12)),
            new Scenario("smooth-2d", "signal", base.with(Noise.PAPER.smoothed(SMOOTH))),
            new Scenario("smooth-3d", "signal", paper(3, WEAK).with(Noise.PAPER.smoothed(SMOOTH))),
            new Scenario("balls", "signal", volume.with(Mixture.of(balls, 0.7))),
            new Scenario(
                "soft-balls", "signal", volume.with(new Signal.Shape(balls, SMOOTH, 0.9)))));
    return main;
  }

  private static List<Scenario> nulls() {
    Recipe none = paper(2, 0).withoutSignal();
    Noise uneven =
        new Noise(
            Field.constant(1),
            Field.constant(3).withBox(1 / 3.0, 1, 50),
            0,
            Noise.Kind.NORMAL,
            Anatomy.NONE);
    return List.of(
        new Scenario("null", "nulls", none),
        new Scenario("smooth-null", "nulls", none.with(Noise.PAPER.smoothed(SMOOTH))),
        new Scenario("tiny-null", "nulls", none.withSizes(6, 6).with(Noise.of(1, 1))),
        new Scenario("small-n-null", "nulls", none.withSizes(12, 12)),
        new Scenario("uneven-null", "nulls", none.withSizes(12, 12).with(uneven)));
  }

  private static List<Scenario> designs() {
    Recipe base = paper(2, WEAK);
    Recipe lopsided = paper(2, 0.9).withSizes(20, 80);
    Map<String, Recipe> models =
        new TreeMap<>(
            Map.of(
                "confounder", base.with(Complication.CONFOUNDER),
                "sites", base.with(Complication.SITES),
                "pairs", base.with(Complication.PAIRS),
                "missing", base.with(Complication.GAPS),
                "small-quiet", lopsided,
                "small-noisy", lopsided.with(Noise.of(2, 1))));
    List<Scenario> designs = new ArrayList<>();
    models.forEach((name, model) -> designs.addAll(Scenario.withNull(name, model)));
    return designs;
  }

  /** An ellipse with a hole, of whose lattice points a third are missing. */
  private static List<Scenario> irregular() {
    Field inside =
        (x, y, z) ->
            Math.hypot((x - 50) / 50, (y - 25) / 25) <= 1
                    && Math.hypot(x - 50, y - 32) > 9
                    && Math.sin(7 * x * x + 13 * y * y + x * y) > -0.5
                ? 1
                : 0;
    return List.of(
        new Scenario(
            "irregular",
            "sensitivity",
            paper(2, WEAK)
                .with(new SyntheticSpace(SyntheticSpace.lattice(100, 50).grid(), inside))));
  }

  private static List<Scenario> bandwidths() {
    return List.of(
        new Scenario(
            "half-bandwidth",
            "sensitivity",
            paper(2, WEAK),
            Options.DEFAULTS.with(Option.BANDWIDTH_FACTOR, "0.5")),
        new Scenario(
            "double-bandwidth",
            "sensitivity",
            paper(2, WEAK),
            Options.DEFAULTS.with(Option.BANDWIDTH_FACTOR, "2")));
  }
}

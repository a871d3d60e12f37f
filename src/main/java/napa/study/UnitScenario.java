package napa.study;

import java.io.Serializable;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import napa.geometry.Locations;
import napa.geometry.Voxels;
import napa.math.Vectors;
import napa.model.Block;
import napa.model.Contrast;
import napa.model.MissingDataRule;
import napa.model.Model;
import napa.model.ModelFitter;
import napa.resample.LocationStatistics;
import napa.shard.Column;
import napa.shard.ListShards;
import napa.shard.Shards;
import napa.shard.Tile;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A scenario of visits, families or conditions, on a plane with two discs of effect.
 *
 * @param errors the effect, in root mean squares of the tested coefficient's standard error
 */
record UnitScenario(
    String name, Draw draw, String test, Noise.Kind kind, boolean gaps, double errors)
    implements Replicable {

  private static final String TIME = "within(time)";
  private static final String DIVERGING = "group:within(time)";
  private static final double GAPS = 0.1;

  interface Draw extends Serializable {
    UnitCohort of(UnitCohort.Fields fields, RandomGenerator random);
  }

  static List<UnitScenario> all() {
    Draw visits = visits(20, 40, 1);
    Draw few = visits(15, 60, 1);
    Draw noisy = visits(15, 60, 2);
    Draw byVisit =
        (fields, random) ->
            visits.of(fields, random).with("group + factor(visit) + age + (1 | unit)");
    Draw byArm =
        (fields, random) ->
            visits.of(fields, random).with("factor(arm) + within(time) + age + (1 | unit)");
    // With slopes the spread grows in time, and so would the share of values above a cut.
    Draw level = (fields, random) -> UnitCohort.visits(20, 40, 1, 0, fields, random);
    Draw followUp = (fields, random) -> UnitCohort.followUp(2, fields, random);
    Noise.Kind normal = Noise.Kind.NORMAL;
    Noise.Kind skewed = Noise.Kind.SKEWED;
    return Stream.of(
            of("time", visits, TIME, normal),
            of("between", visits, "group", normal),
            of("diverging", visits, DIVERGING, normal),
            of(
                "families",
                (fields, random) -> UnitCohort.families(false, fields, random),
                "score",
                normal),
            of("factorial", (fields, random) -> UnitCohort.factorial(fields), "a:b", normal),
            of("time-skewed", few, TIME, skewed),
            of("between-skewed", few, "group", skewed),
            of(
                "families-skewed",
                (fields, random) -> UnitCohort.families(true, fields, random),
                "score",
                skewed),
            of("diverging-noisy", noisy, DIVERGING, normal),
            of("diverging-both", noisy, DIVERGING, skewed),
            of(
                "time-both",
                (fields, random) ->
                    noisy
                        .of(fields, random)
                        .with("factor(group) * within(time) + age + (1 | unit)"),
                TIME,
                skewed),
            of(
                "controls-once",
                (fields, random) -> UnitCohort.followUp(1, fields, random),
                "group",
                normal),
            of("follow-up", followUp, "group", normal),
            of("follow-up-skewed", followUp, "group", skewed),
            of("f-within", byVisit, "factor(visit)", normal),
            of("f-within-skewed", byVisit, "factor(visit)", skewed),
            of("f-between", byArm, "factor(arm)", normal),
            new UnitScenario("time-binary", level, TIME, Noise.Kind.BINARY, false, 6),
            new UnitScenario("time-gaps", visits, TIME, normal, true, 3))
        .flatMap(UnitScenario::variants)
        .toList();
  }

  private static Draw visits(int cases, int controls, double caseNoise) {
    return (fields, random) -> UnitCohort.visits(cases, controls, caseNoise, 0.3, fields, random);
  }

  private static UnitScenario of(String name, Draw draw, String test, Noise.Kind kind) {
    return new UnitScenario(name, draw, test, kind, false, 3);
  }

  /** With the effect, with it against the direction of any skew, and without it. */
  private Stream<UnitScenario> variants() {
    return Stream.of(
            this,
            new UnitScenario(name + "-down", draw, test, kind, gaps, -errors),
            new UnitScenario(name + "-null", draw, test, kind, gaps, 0))
        .filter(one -> one.errors >= 0 || kind == Noise.Kind.SKEWED);
  }

  @Override
  public String suite() {
    return "units";
  }

  @Override
  public List<Scorecard> replicate(ReplicatePlan plan, int number) {
    long seed = plan.seed(name, number);
    RandomGenerator random = new SplittableRandom(seed);
    Voxels plane = CohortScenarios.SMALL_PLANE.voxels();
    Locations sites = Locations.of(plane, Vectors.indices(plane.size()));
    Blur blur = new Blur(sites, Scenarios.SMOOTH);
    UnitCohort cohort =
        draw.of(
            new UnitCohort.Fields() {
              @Override
              public double[] lasting() {
                return kind.shaped(passing());
              }

              @Override
              public double[] passing() {
                return blur.noise(random);
              }
            },
            random);
    Block block = new Block(sites, cohort.values().toArray(double[][]::new));
    Shards<Block> tiles = new ListShards<>(List.of(block), 1);
    Model model = cohort.model(test);
    double size = errors == 0 ? 0 : errors * standardError(model, plane, tiles);
    double[] discs = CohortScenarios.SMALL_DISCS.over(plane);
    double[] effect = Vectors.of(discs.length, i -> size * discs[i]);
    double[] anatomy = new Blur(sites, 5).noise(random);
    for (int row = 0; row < block.rows(); row++) {
      double[] own = block.values()[row];
      double exposure = model.tested().get(0).values()[row];
      // A scan lacks a stretch of the plane, as at the edge of a field of view.
      int firstGap = gaps ? random.nextInt(own.length / 50) * 50 : own.length;
      for (int i = 0; i < own.length; i++) {
        double value = own[i] + exposure * effect[i];
        value = kind == Noise.Kind.BINARY ? (value > 1 ? 1 : 0) : value + 5 + anatomy[i];
        own[i] = i >= firstGap && i < firstGap + GAPS * own.length ? Double.NaN : value;
      }
    }
    return Scorecard.of(
        plan.ask(plane, tiles, model, false, seed), plan.rules(), Scorecard.Truth.of(effect));
  }

  /** That of the first tested column, taken on its own. */
  private static double standardError(Model model, Voxels plane, Shards<Block> tiles) {
    Contrast first =
        new Contrast(model.contrast().weights().subList(0, 1), model.contrast().cells());
    ModelFitter modelFitter =
        new ModelFitter(new Model(model.matrix(), first), MissingDataRule.HALF);
    double[] errors =
        Tile.concat(LocationStatistics.of(plane, tiles, modelFitter).tiles().collect(tile -> tile))
            .get(Column.STANDARD_ERROR);
    return Math.sqrt(StatUtils.sumSq(errors) / errors.length);
  }
}

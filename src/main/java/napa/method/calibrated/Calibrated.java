package napa.method.calibrated;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import napa.math.Vectors;
import napa.method.Alternative;
import napa.method.Decision;
import napa.method.Evidence;
import napa.method.Kernel;
import napa.method.Names;
import napa.method.Settings;
import napa.resample.ScoreMap;
import napa.resample.ScoreMaps;
import napa.stage.Column;
import napa.stage.Shards;
import napa.stage.TestedLocations;
import napa.stage.Tile;

/**
 * NAPA's idea, made to hold the error rate on correlated noise. The count of false discoveries is
 * checked against shuffled labels, and a global test guards the case of no signal.
 */
public final class Calibrated {
  /** That of {@code docs/method.md}. It rises when a correction changes the results. */
  public static final int REVISION = 2;

  private static final double VALUES_FOR_SIGMA = 1e6;

  private Calibrated() {}

  /** What every labelling is weighed with. Each executor lays it out once. */
  private record Scales(Weights weights, LevelCounter counter) {}

  private record Choice(Weighting weighting, double mass) implements Serializable {}

  public static Decision decide(Evidence evidence) {
    Settings settings = evidence.settings();
    Alternative alternative = settings.alternative();
    double alpha = settings.alpha();
    ScoreMaps maps = evidence.scoreMaps();
    Shards<Tile> tiles = maps.observed().keep();
    int m = evidence.tested();
    int shuffles = maps.shuffles();

    TestedLocations tested = evidence.statistics().tested();
    List<double[][]> columns =
        tiles.collect(tile -> new double[][] {tile.get(Column.AUXILIARY), smallerGroup(tile)});
    var doubts =
        Doubts.of(maps.pilot(), evidence.design().score(), tested.whole(column(columns, 1)));
    double[] auxiliary =
        doubts.auxiliaryFollowsZ() ? new double[m] : tested.whole(column(columns, 0));
    Kernels kernels =
        Kernels.of(
            evidence.statistics().layout(),
            evidence.spatialBandwidth(),
            settings.kernel(),
            shuffles);
    Shards.Shared<TestedLocations> places = evidence.statistics().shared();
    Shards.Shared<Scales> scales =
        tiles.share(
            () ->
                new Scales(
                    new Weights(places.get(), kernels, auxiliary, alternative),
                    LevelCounter.of(m, kernels.wide().binned())));

    Weights.Sigmas sigmas =
        kernels.near().isEmpty()
            ? Weights.Sigmas.NONE
            : Weights.Sigmas.of(
                maps.ofFirstShuffles(
                    (int) Math.min(shuffles, Math.ceil(VALUES_FOR_SIGMA / m)),
                    map -> scales.get().weights.meanSquares(map)));
    List<Weighting> weightings =
        shuffles == 0
            ? List.of(Weighting.JOINT)
            : Arrays.stream(Weighting.values())
                .filter(w -> sigmas.local() > 0 || w.compareTo(Weighting.LOCAL) < 0)
                .toList();
    Function<ScoreMaps, Calibration.Checked> check =
        some ->
            Calibration.of(
                some.each(
                        map ->
                            scales.get().counter.count(map, scales.get().weights.of(map, sigmas)))
                    .keep(),
                weightings);
    Calibration.Checked checked = shuffles == 0 ? Calibration.Checked.UNCHECKED : check.apply(maps);
    Calibration.Checked drawn =
        shuffles > 0 && doubts.smallAndUnequal()
            ? maps.withUnequalVariances(evidence.statistics(), settings.shuffles().seed())
                .map(check)
                .orElse(Calibration.Checked.UNCHECKED)
            : Calibration.Checked.UNCHECKED;
    double globalP = Math.max(checked.globalP(), drawn.globalP());
    double upP = drawn.upP();
    double downP = drawn.downP();

    Calibration calibration = checked.calibration();
    Shards<Threshold> threshold =
        tiles
            .gather(
                tile -> new double[][] {tile.get(Column.Z), tile.get(Column.P)},
                parts -> {
                  var map =
                      new ScoreMap(
                          places.get().whole(column(parts, 0)),
                          places.get().whole(column(parts, 1)));
                  return Threshold.of(
                      map, scales.get().weights.of(map, sigmas), calibration, weightings, alpha);
                })
            .keep();
    Choice choice = threshold.collect(kept -> new Choice(kept.weighting(), kept.mass())).get(0);
    Shards<double[][]> byTile =
        threshold.<double[][], double[][]>exchange(
            tiles.count(),
            (only, kept) -> places.get().toTiles(kept.weight(), kept.prior(), kept.q()),
            (tile, only) -> only.get(0));
    Shards<Tile> weighted =
        tiles.zip(
            byTile,
            (tile, own) ->
                alternative.applyTo(tile.with(Column.WEIGHT, own[0]).with(Column.PRIOR, own[1])));

    Map<String, Object> parameters = new HashMap<>();
    parameters.put("revision", REVISION);
    parameters.put("h_s", evidence.spatialBandwidth());
    parameters.put("kernel", Names.of(kernels.wide().binned() ? Kernel.FAST : Kernel.EXACT));
    parameters.put("permutations", shuffles);
    parameters.put("null_mass", choice.mass);
    parameters.put("auxiliary", doubts.auxiliaryFollowsZ() ? "unused" : "used");
    parameters.put("global_test", drawn.globalP() > 0 ? "shuffles and draws" : "shuffles");
    parameters.put("sigma", sigmas.local());
    parameters.put("spacing", evidence.statistics().layout().axes().spacing());
    return new Decision(
        Decision.decided(
            weighted,
            tiles.zip(
                byTile,
                (tile, own) ->
                    Vectors.of(
                        tile.size(),
                        i -> Math.max(own[2][i], tile.get(Column.Z)[i] > 0 ? upP : downP))),
            globalP,
            alpha),
        parameters,
        Names.of(choice.weighting),
        shuffles > 0 ? globalP : null,
        doubts.warnings(shuffles, evidence.design().labellings(), alpha));
  }

  private static double[] smallerGroup(Tile tile) {
    return Vectors.of(
        tile.size(),
        i ->
            tile.has(Column.N_CASE)
                ? Math.min(tile.get(Column.N_CASE)[i], tile.get(Column.N_CONTROL)[i])
                : 0);
  }

  private static List<double[]> column(List<double[][]> tiles, int column) {
    return tiles.stream().map(tile -> tile[column]).toList();
  }
}

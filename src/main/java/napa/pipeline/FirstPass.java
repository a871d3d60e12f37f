package napa.pipeline;

import napa.subjects.Participants;
import org.apache.spark.broadcast.Broadcast;
import napa.geometry.Tiling;
import java.util.stream.IntStream;
import napa.subjects.ScanSums;
import napa.model.ScanNoise;
import napa.shard.Shards;
import napa.subjects.Hypothesis;
import java.io.Serializable;
import java.util.List;
import napa.resample.LocationStatistics;
import napa.resample.LocationSample;
import java.util.ArrayList;
import napa.model.Measurement;
import napa.model.Block;
import napa.procedure.TestProblem;
import napa.model.Model;
import napa.model.Values;
import napa.subjects.Roster;
import napa.resample.Preparation;
/**
 * Fits the observed values of all the tests of one measure in one reading of them, which also gives
 * the sums for the checks of each scan.
 */
final class FirstPass {
  private record ByScan(ScanSums sums, ScanNoise noise) implements Serializable {
    ByScan plus(ByScan other) {
      return new ByScan(sums.plus(other.sums), noise.plus(other.noise));
    }
  }

  /**
   * What is made of one tile, by test.
   *
   * @param byScan none if the tile has passed them on
   */
  private record Part(List<Measurement.Measured> measured, List<ByScan> byScan) implements Serializable {
    static List<ByScan> sum(List<ByScan> some, List<ByScan> more) {
      return some.isEmpty() ? more : more.isEmpty() ? some : Shards.pairwise(ByScan::plus).apply(some, more);
    }
  }

  /** A test's model, and what is doubtful about it. */
  private record Modelled(Roster roster, Hypothesis hypothesis, List<String> doubts) {
    static Modelled of(Roster roster) {
      List<String> doubts = new ArrayList<>();
      return new Modelled(roster, roster.hypothesis(doubts::add), doubts);
    }
  }

  private final Plan.Measure measure;
  private final Shards<List<TileValues>> byTest;
  private final List<Modelled> tests;
  private final List<Measurement> fitters;
  private final Shards<Part> parts;
  private final List<ByScan> byScan;

  static FittedTests of(Workspace workspace, Plan.Measure measure, Broadcast<Tiling> tiling, Shards<TileValues> scans) {
 Shards<TileValues> values = SparkShards.movedTo(workspace, scans);
    List<Roster> complete = TiledCohort.withoutGaps(measure.rosters(), values);
    FirstPass first = new FirstPass(workspace, measure, values, complete);
    // A scan without any value is rare, and shows only in those sums, so it costs a second fit.
    List<Roster> filled = IntStream.range(0, complete.size()).mapToObj(k -> complete.get(k).withoutEmpty(first.byScan.get(k).sums)).toList();
    boolean same = IntStream.range(0, filled.size()).allMatch(k -> filled.get(k).size() == complete.get(k).size());
    FirstPass last = same ? first : new FirstPass(workspace, measure, values, filled);
    return new FittedTests(
        IntStream.range(0, filled.size()).mapToObj(k -> last.fitted(k, new RowValues(tiling, scans, filled.get(k).scansByRow()))).toList(),
        last.parts.zip(last.byTest, (part, tiles) -> k -> new Measurement.WithValues(part.measured.get(k), tiles.get(k))));
  }

  static Measurement fitter(Roster roster, Hypothesis hypothesis) {
    return TestProblem.measurement(hypothesis.model(), hypothesis.isByGroup(), roster.options());
  }

  private FirstPass(Workspace workspace, Plan.Measure measure, Shards<TileValues> values, List<Roster> rosters) {
    this.measure = measure;
    
    tests = rosters.stream().map(Modelled::of).toList();
    List<int[][]> rows = rosters.stream().map(Roster::scansByRow).toList();
    byTest = values.map(tile -> rows.stream().map(tile::withRows).toList());
    var sample = LocationSample.inTile(measure.source().domain());
    List<Measurement> given = tests.stream().map(test -> fitter(test.roster, test.hypothesis)).toList();
    fitters =
        given.stream().noneMatch(Measurement::isUnfinished)
            ? given
            : workspace.stage("statistics", "Estimating how noisy and how alike the scans are",
                () -> Preparation.of(byTest.map(tiles -> k -> sample.apply(tiles.get(k))), given));
    parts = parts(byTest, fitters, sample).keep();
    byScan = workspace.stage("statistics", "Testing each location", () -> parts.map(Part::byScan).sum(Part::sum));
  }

  private static Shards<Part> parts(Shards<List<TileValues>> byTest, List<Measurement> fitters, Shards.Task<Values, Block> sample) {
    return byTest
        .map(tiles -> {
          Part part = new Part(new ArrayList<>(), new ArrayList<>());
          for (int k = 0; k < tiles.size(); k++) {
            TileValues tile = tiles.get(k);
            part.measured.add(fitters.get(k).measure(tile));
            part.byScan.add(new ByScan(ScanSums.of(tile.byScan()), ScanNoise.of((Model) fitters.get(k).design(), sample.apply(tile))));
          }
          return part;
        })
        .passingOn((before, own) -> new Part(own.measured, Part.sum(before.byScan, own.byScan)), own -> new Part(own.measured, List.of()));
  }

  private FittedTests.Test fitted(int k, RowValues values) {
    Roster roster = tests.get(k).roster;
    Model model = (Model) fitters.get(k).design();
    ByScan all = byScan.get(k);
    
    boolean continuous = all.noise.kind() == ScanNoise.Kind.CONTINUOUS;
    List<String> warnings = new ArrayList<>(measure.source().warnings());
    warnings.addAll(roster.warnings(all.sums, tests.get(k).doubts));
    if (roster.options().weighsByNoise() && !continuous) {
      warnings.add("The values are whole numbers. If they are counts, a scan's spread follows its mean, so --weights noise holds back the scans with high counts, and not the poor ones. Leave it out then.");
    }
    double gain = continuous && !model.units().isWeighted() ? all.noise.gain(model.units()) : 1;
    Participants who = roster.participants(tests.get(k).hypothesis.with(model), all.sums, gain);
    return new FittedTests.Test(
        measure.tests().get(k),
        measure.name(),
        LocationStatistics.of(measure.source().domain(), byTest.map(tiles -> tiles.get(k)), fitters.get(k), parts.map(part -> part.measured.get(k))),
        new Setting(roster.specification(), who, values, measure.anatomy(), warnings));
  }
}

package napa.pipeline;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import napa.geometry.Domain;
import napa.model.Measurement;
import napa.model.Model;
import napa.model.ScanNoise;
import napa.procedure.TestProblem;
import napa.resample.LocationSample;
import napa.resample.LocationStatistics;
import napa.shard.Shards;
import napa.subjects.Participants;
import napa.subjects.Roster;
import napa.subjects.ScanSums;

/** What one reading of the values gives: each location's statistics, and each subject's checks. */
record FirstPass(
    Shards<TileValues> values,
    LocationStatistics statistics,
    Participants participants,
    List<String> warnings) {
  private record ByScan(ScanSums sums, ScanNoise noise) implements Serializable {}

  /**
   * What is made of one tile.
   *
   * @param byScan one, or none if the tile has passed it on
   */
  private record Part(Measurement.Measured measured, List<ByScan> byScan) implements Serializable {
    static List<ByScan> sum(List<ByScan> some, List<ByScan> more) {
      return Stream.concat(some.stream(), more.stream())
          .reduce(
              (one, other) -> new ByScan(one.sums.plus(other.sums), one.noise.plus(other.noise)))
          .stream()
          .toList();
    }
  }

  static FirstPass of(
      Workspace workspace, Domain domain, Shards<TileValues> values, Roster roster) {
    Measurement given = TestProblem.measurement(roster.model(), roster.options());
    Measurement measurement =
        given.isUnfinished()
            ? workspace.stage(
                "statistics",
                "Estimating how noisy and how alike the scans are",
                () -> LocationStatistics.prepared(domain, values, given))
            : given;
    Model model = (Model) measurement.design();
    var sample = LocationSample.inTile(domain);
    Shards<Part> parts =
        values
            .map(
                tile ->
                    new Part(
                        measurement.measure(tile),
                        List.of(
                            new ByScan(
                                ScanSums.of(tile.byScan()),
                                ScanNoise.of(model, sample.apply(tile))))))
            .passingOn(
                (before, own) -> new Part(own.measured, Part.sum(before.byScan, own.byScan)),
                own -> new Part(own.measured, List.of()))
            .keep();
    ByScan all =
        workspace.stage(
            "statistics",
            "Testing each location",
            () -> parts.map(Part::byScan).sum(Part::sum).get(0));
    if (roster.dropEmpty(all.sums)) {
      int[][] rows = roster.scansByRow();
      return of(workspace, domain, values.map(tile -> tile.withRows(rows)), roster);
    }
    boolean continuous = all.noise.kind() == ScanNoise.Kind.CONTINUOUS;
    return new FirstPass(
        values,
        LocationStatistics.of(domain, values, measurement, parts.map(Part::measured)),
        roster.check(
            all.sums,
            model.units(),
            continuous && !model.units().isWeighted() ? all.noise.gain(model.units()) : 1),
        given.byNoise() && !continuous
            ? List.of(
                "The values are whole numbers. If they are counts, a scan's spread follows its mean, so --weights noise holds back the scans with high counts, and not the poor ones. Leave it out then.")
            : List.of());
  }
}

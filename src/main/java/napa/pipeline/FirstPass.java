package napa.pipeline;

import java.io.Serializable;
import napa.geometry.Domain;
import napa.model.Measurement;
import napa.model.Model;
import napa.procedure.TestProblem;
import napa.resample.LocationStatistics;
import napa.shard.Shards;
import napa.subjects.Participants;
import napa.subjects.Roster;
import napa.subjects.ScanSums;

/** What one reading of the values gives: each location's statistics, and each subject's checks. */
record FirstPass(
    Shards<TileValues> values, LocationStatistics statistics, Participants participants) {
  private record Part(Measurement.Measured measured, ScanSums sums) implements Serializable {}

  static FirstPass of(
      Workspace workspace, Domain domain, Shards<TileValues> values, Roster roster) {
    Measurement given = TestProblem.measurement(roster.model(), roster.options());
    Measurement measurement =
        Double.isNaN(((Model) given.design()).units().correlation())
            ? workspace.stage(
                "statistics",
                "Estimating how alike a unit's scans are",
                () -> LocationStatistics.prepared(domain, values, given))
            : given;
    Shards<Part> parts =
        values
            .map(tile -> new Part(measurement.measure(tile), ScanSums.of(tile.byScan())))
            .arranged()
            .keep();
    ScanSums sums =
        workspace.stage(
            "statistics", "Testing each location", () -> parts.map(Part::sums).sum(ScanSums::plus));
    if (roster.dropEmpty(sums)) {
      int[][] rows = roster.scansByRow();
      return of(workspace, domain, values.map(tile -> tile.withRows(rows)), roster);
    }
    return new FirstPass(
        values,
        LocationStatistics.of(domain, values, measurement, parts.map(Part::measured)),
        roster.check(sums, ((Model) measurement.design()).units()));
  }
}

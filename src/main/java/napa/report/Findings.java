package napa.report;

import java.util.List;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.pipeline.Outcome;
import napa.pipeline.Summary;
import napa.space.Domain;
import napa.stage.Column;
import napa.stage.Shards;
import napa.stage.Shards.Parcel;
import napa.stage.Tile;

/**
 * A whole result in one task, for the files that need all of it. It is about as large as an image.
 *
 * @param tested every tested location, in the domain's order
 */
record Findings(Summary summary, Domain domain, Tile tested) {

  /** Does several pieces of work on the whole result, each in a task of its own. */
  static <R> List<R> inTasks(Outcome outcome, List<Shards.Task<Findings, R>> work) {
    var tiling = outcome.tiling();
    Summary summary = outcome.summary();
    return outcome
        .tiles()
        .<Tile, R>exchange(
            work.size(),
            (number, tile) ->
                IntStream.range(0, work.size()).mapToObj(to -> new Parcel<>(to, tile)).toList(),
            (number, tiles) ->
                work.get(number)
                    .apply(
                        new Findings(
                            summary,
                            tiling.value().domain(),
                            Tile.concat(tiles).sortedByLocation())))
        .collect(done -> done);
  }

  /** Values of the tested locations, laid out over the whole domain with NaN elsewhere. */
  double[] overDomain(double[] values) {
    double[] all = Vectors.filled(domain.size(), Double.NaN);
    int[] locations = tested.sites().locations();
    for (int row = 0; row < locations.length; row++) {
      all[locations[row]] = values[row];
    }
    return all;
  }

  /** 1 for a discovery with case above control or without a sign, −1 for one below, otherwise 0. */
  double[] signedDiscoveries() {
    double[] found = tested.get(Column.DISCOVERY);
    double[] statistic = tested.get(Column.STATISTIC);
    return Vectors.of(found.length, row -> found[row] == 0 ? 0 : statistic[row] < 0 ? -1 : 1);
  }
}

package napa.resample;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import napa.shard.TestedLocations;

/** The codes of the labellings from {@code first} to before {@code end}, from each tile. */
record ScoreBatch(int first, int end, List<byte[]> byTile) implements Serializable {
  <R> List<R> apply(ScoreMaps.Statistic<R> statistic, TestedLocations tested, int from, int to) {
    List<R> results = new ArrayList<>();
    ScoreMap map = new ScoreMap(tested.size());
    for (int labelling = Math.max(first, from); labelling < Math.min(end, to); labelling++) {
      results.add(statistic.of(decode(labelling, tested, map)));
    }
    return results;
  }

  ScoreMap decode(int labelling, TestedLocations tested, ScoreMap into) {
    for (int tile = 0; tile < byTile.size(); tile++) {
      int[] places = tested.places(tile);
      into.decode(byTile.get(tile), (labelling - first) * places.length, places);
    }
    return into;
  }
}

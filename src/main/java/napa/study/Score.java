package napa.study;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import napa.method.Decision;
import napa.method.Evidence;
import napa.stage.Column;
import napa.stage.Tile;

/** How one method did on one replicate. */
record Score(String method, int found, int correct, int signals) implements Serializable {

  /** Runs each method, and checks its discoveries against the locations that have signal. */
  static List<Score> of(
      Evidence evidence, Map<String, Function<Evidence, Decision>> methods, BitSet truth) {
    List<Score> scores = new ArrayList<>();
    methods.forEach(
        (name, method) -> {
          List<Score> tiles =
              evidence.tested() == 0
                  ? List.of()
                  : method.apply(evidence).tiles().collect(tile -> of(name, tile, truth));
          scores.add(
              new Score(
                  name,
                  tiles.stream().mapToInt(Score::found).sum(),
                  tiles.stream().mapToInt(Score::correct).sum(),
                  truth.cardinality()));
        });
    return scores;
  }

  private static Score of(String method, Tile tile, BitSet truth) {
    double[] discovery = tile.get(Column.DISCOVERY);
    int found = 0;
    int correct = 0;
    for (int i = 0; i < discovery.length; i++) {
      found += (int) discovery[i];
      correct += truth.get(tile.sites().locations()[i]) ? (int) discovery[i] : 0;
    }
    return new Score(method, found, correct, 0);
  }

  double falseShare() {
    return (found - correct) / Math.max(1.0, found);
  }
}

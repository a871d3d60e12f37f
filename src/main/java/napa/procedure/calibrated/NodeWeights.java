package napa.procedure.calibrated;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import napa.geometry.Incidence;
import napa.math.Vectors;
import napa.model.Block;
import napa.options.Alternative;
import napa.resample.ScoreMap;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The weightings of a network. Each of an edge's two nodes has a rate of hits among its other
 * edges:
 *
 * <pre>r = (hits + 10·r0)/(edges + 10)        o = odds(r, 0.001)</pre>
 *
 * The weight of {@code node} is the larger o, and that of {@code both-nodes} their product.
 */
final class NodeWeights implements Weights {
  static final List<Weighting> WEIGHTINGS =
      List.of(Weighting.FLAT, Weighting.NODE, Weighting.BOTH_NODES);
  private static final double FLOOR = 0.001;

  private final int[] first;
  private final int[] second;
  private final double[] perEdges;
  private final ByDirection sought;

  NodeWeights(Incidence network, int[] tested, Alternative alternative) {
    int[] degrees = network.degrees(tested);
    first = Arrays.stream(tested).map(edge -> network.first()[edge]).toArray();
    second = Arrays.stream(tested).map(edge -> network.second()[edge]).toArray();
    perEdges = Vectors.of(degrees.length, node -> HitRates.per(degrees[node] - 1));
    sought = ByDirection.sought(alternative);
  }

  @Override
  public Map of(ScoreMap map, Sigmas sigmas) {
    double[] up = new double[perEdges.length];
    double[] down = new double[perEdges.length];
    for (int i = 0; i < map.size(); i++) {
      ByDirection hit = HitRates.hit(map.z()[i], map.p()[i]);
      up[first[i]] += hit.up();
      up[second[i]] += hit.up();
      down[first[i]] += hit.down();
      down[second[i]] += hit.down();
    }
    ByDirection all = new ByDirection(StatUtils.sum(up) / 2, StatUtils.sum(down) / 2);
    double perAll = HitRates.per(map.size() - 1);
    return edges -> {
      Block block =
          new Block(new double[2 * WEIGHTINGS.size()][edges.length], new double[edges.length]);
      for (int k = 0; k < edges.length; k++) {
        int a = first[edges[k]];
        int b = second[edges[k]];
        ByDirection own = HitRates.hit(map.z()[edges[k]], map.p()[edges[k]]);
        ByDirection r0 = HitRates.rate(all.minus(own), HitRates.NULL_RATE, perAll);
        ByDirection oA =
            HitRates.odds(
                HitRates.rate(new ByDirection(up[a], down[a]).minus(own), r0, perEdges[a]), FLOOR);
        ByDirection oB =
            HitRates.odds(
                HitRates.rate(new ByDirection(up[b], down[b]).minus(own), r0, perEdges[b]), FLOOR);
        block.put(Weighting.FLAT, k, sought);
        block.put(Weighting.NODE, k, sought.times(oA.atLeast(oB)));
        block.put(Weighting.BOTH_NODES, k, sought.times(oA.times(oB)));
        double odds = Math.max(oA.sum(), oB.sum());
        block.prior()[k] = odds / (1 + odds);
      }
      return block;
    };
  }
}

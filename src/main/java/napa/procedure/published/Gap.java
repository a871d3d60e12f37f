package napa.procedure.published;

import static napa.shard.Column.AUXILIARY;
import static napa.shard.Column.P;
import static napa.shard.Column.PRIOR;
import static napa.shard.Column.WEIGHT;

import java.util.List;
import java.util.Map;
import napa.math.Vectors;
import napa.options.Option;
import napa.procedure.TestProblem;
import napa.shard.Shards;
import napa.shard.Tile;

/** GAP (Xia, Cai and Sun): BH with one weight for each of three groups of U. */
public final class Gap extends Published {
  public Gap() {
    super(
        "gap", "the GAP procedure (Xia, Cai and Sun)", "in three groups of an auxiliary statistic");
  }

  @Override
  public List<Option<?>> options() {
    return List.of(Option.TAU);
  }

  record Grouped(Shards<Tile> tiles, Map<String, Object> parameters) {}

  @Override
  Weighted weigh(TestProblem problem, Screening screening) {
    Grouped gap = group(problem, screening);
    return new Weighted(BenjaminiHochberg.weighted(problem, gap.tiles), gap.parameters);
  }

  static Grouped group(TestProblem problem, Screening screening) {
    double tau = screening.tau();
    double alpha = problem.options().value(Option.ALPHA);
    // The search counts rejections among all p-values, so one task takes them, at 16 bytes each.
    GapSearch.Groups groups =
        screening
            .tiles()
            .gather(
                tile -> new double[][] {tile.get(P), tile.get(AUXILIARY)},
                parts -> new GapSearch(column(parts, 0), column(parts, 1), tau, alpha).best())
            .collect(best -> best)
            .get(0);
    Shards<Tile> tiles =
        screening
            .tiles()
            .map(
                tile ->
                    tile.with(PRIOR, i -> groups.priors()[groups.of(tile.get(AUXILIARY)[i])])
                        .with(WEIGHT, i -> groups.weights()[groups.of(tile.get(AUXILIARY)[i])]));
    return new Grouped(
        tiles, Map.of("tau", tau, "lower_cut", groups.lowerCut(), "upper_cut", groups.upperCut()));
  }

  private static double[] column(List<double[][]> parts, int column) {
    return Vectors.concat(parts.stream().map(part -> part[column]).toList());
  }
}

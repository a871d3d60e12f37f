package napa.method;

import static napa.stage.Column.AUXILIARY;
import static napa.stage.Column.P;
import static napa.stage.Column.PRIOR;
import static napa.stage.Column.WEIGHT;

import java.util.List;
import java.util.Map;
import napa.math.Vectors;
import napa.stage.Shards;
import napa.stage.Tile;

/** GAP (Xia, Cai and Sun): BH with one weight for each of three groups of U. */
record Gap(Shards<Tile> tiles, Map<String, Object> parameters) {

  static Decision decide(Evidence evidence) {
    Screening screening = evidence.once(Screening.class, Screening::of);
    if (screening.foundNothing()) {
      return screening.noDiscoveries();
    }
    Gap gap = evidence.once(Gap.class, Gap::of);
    return new Decision(
        BenjaminiHochberg.weighted(evidence, gap.tiles), gap.parameters, null, null, List.of());
  }

  static Gap of(Evidence evidence) {
    Screening screening = evidence.once(Screening.class, Screening::of);
    double tau = screening.tau();
    double alpha = evidence.settings.alpha();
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
    return new Gap(
        tiles, Map.of("tau", tau, "lower_cut", groups.lowerCut(), "upper_cut", groups.upperCut()));
  }

  private static double[] column(List<double[][]> parts, int column) {
    return Vectors.concat(parts.stream().map(part -> part[column]).toList());
  }
}

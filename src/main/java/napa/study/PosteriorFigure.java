package napa.study;

import java.util.List;
import java.util.Locale;
import napa.geometry.Domain;
import napa.math.Vectors;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.published.Laws;
import napa.procedure.published.PublishedNapa;
import napa.report.figure.Svg;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.Tile;

/** The paper's figure of the true π(s, U) and its estimates, from one replicate. */
final class PosteriorFigure {
  private static final List<String> TITLES = List.of("True posterior", "napa", "laws");
  private static final int ROW = 190;

  private PosteriorFigure() {}

  static String draw(int dimensions, long seed) {
    Simulation simulation =
        Simulation.of(
            Scenarios.posterior(dimensions),
            seed,
            new ReplicatePlan(List.of(), Options.DEFAULTS.with(Option.KERNEL, "exact")));
    List<double[]> priors =
        List.of(
            priors(simulation.oracle()),
            priors(new PublishedNapa().decide(simulation.problem()).tiles()),
            priors(new Laws().decide(simulation.problem()).tiles()));
    Svg svg = Svg.light(dimensions == 2 ? 520 : 760);
    for (int row = 0; row < priors.size(); row++) {
      double[] prior = priors.get(row);
      double[] errors = Vectors.of(prior.length, i -> prior[i] - priors.get(0)[i]);
      String error =
          String.format(
              Locale.ROOT,
              ": root mean square error %.3f",
              Math.sqrt(Vectors.dot(errors, errors) / errors.length));
      svg.text(40, 20 + ROW * row, Svg.Anchor.START, TITLES.get(row) + (row == 0 ? "" : error));
      panel(svg, simulation.population().domain, dimensions, prior, ROW * row + 180);
    }
    String key =
        dimensions == 1
            ? "π, from 0 to 1, along the 5,000 locations"
            : "π, from 0 (pale) to 1 (dark)";
    svg.text(
        40,
        3 * ROW + 25,
        Svg.Anchor.START,
        key + (dimensions == 3 ? ", in the slices 3, 6, 9, 12 and 15" : ""));
    return svg.document(3 * ROW + 50, "The true posterior and its estimates");
  }

  private static void panel(Svg svg, Domain domain, int dimensions, double[] prior, int bottom) {
    for (int i = 0; i < prior.length; i++) {
      double x = domain.position(i, 0);
      double y = domain.position(i, 1);
      double z = domain.position(i, 2);
      if (dimensions == 1) {
        svg.dot(40 + x * 0.14, bottom - 150 * prior[i], 1, "#0072B2");
      } else if (dimensions == 2) {
        svg.rect(37 + 3 * x, bottom - 3 * y, 3, 3, shade(prior[i]));
      } else if (z % 3 == 0) {
        svg.rect(34 + 135 * (z / 3 - 1) + 6 * x, bottom - 6 * y, 6, 6, shade(prior[i]));
      }
    }
  }

  private static String shade(double share) {
    return "#%02x%02x%02x"
        .formatted((int) (240 - 232 * share), (int) (245 - 197 * share), (int) (250 - 143 * share));
  }

  private static double[] priors(Shards<Tile> tiles) {
    return Vectors.concat(tiles.collect(tile -> tile.get(Column.PRIOR)));
  }
}

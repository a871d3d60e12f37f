package napa.report.figure;

import java.util.List;
import java.util.Optional;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.report.findings.Ranked;
import napa.report.findings.StratumEffect;
import napa.report.text.Words;
import napa.shard.Column;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** Each stratum's own estimate in the largest clusters, which shows whether the sites agree. */
public final class ForestPlot {
  private static final int MOST_CLUSTERS = 3;
  private static final int MOST_STRATA = 120;
  private static final double LINE = 15;
  private static final double TOP = 28;
  private static final double NAMES = 210;

  private ForestPlot() {}

  public static Optional<Figure> of(Findings findings, List<DiscoverySet> clusters) {
    List<StratumEffect> all = StratumEffect.all(findings);
    if (all.stream().allMatch(effect -> Double.isNaN(effect.estimate()))) {
      return Optional.empty();
    }
    int count = Math.min(MOST_CLUSTERS, clusters.size());
    long strata = all.stream().filter(effect -> effect.cluster() == 1).count();
    double height = LINE * Math.min(MOST_STRATA, strata);
    double room = (Figure.WIDTH - NAMES) / count;
    Svg svg = Svg.light(Figure.WIDTH);
    for (Ranked<DiscoverySet> cluster : Ranked.of(clusters.subList(0, count))) {
      List<StratumEffect> own =
          all.stream()
              .filter(effect -> effect.cluster() == cluster.rank())
              .limit(MOST_STRATA)
              .toList();
      double overall = cluster.item().mean(Column.ESTIMATE);
      // A tiny stratum's interval would squeeze all the others.
      double usual =
          new Median().evaluate(own.stream().mapToDouble(StratumEffect::margin).toArray());
      Range range =
          Range.of(
                  own.stream().mapToDouble(StratumEffect::estimate).toArray(),
                  new double[] {0, overall})
              .widened(Double.isNaN(usual) ? 0 : usual);
      Plot plot =
          new Plot(
              svg,
              NAMES + (cluster.rank() - 1) * room,
              TOP,
              room - 28,
              height,
              range,
              new Range(0, 1));
      svg.text(
          plot.left(),
          16,
          Svg.Anchor.START,
          findings.hasClusters()
              ? "Cluster " + cluster.rank()
              : Svg.shorten(Words.peak(cluster.item()), 30),
          "font-weight",
          "bold");
      svg.line(plot.x(0), TOP, plot.x(0), plot.bottom(), Svg.MUTED);
      svg.open("g", "stroke-dasharray", "5 4")
          .line(plot.x(overall), TOP, plot.x(overall), plot.bottom(), Colours.ofSign(true, overall))
          .close("g");
      Ranked.of(own).forEach(line -> draw(plot, line.item(), TOP + (line.rank() - 0.5) * LINE));
      plot.horizontalAxis(Svg.shorten(new Words(findings).estimateOfMeasure(), 34));
    }
    return Optional.of(
        new Figure(
            "strata",
            "By " + findings.summary().specification().strata(),
            svg.finish(TOP + height + 42, "Each stratum's estimate"),
            "The model within each stratum, with its subjects in brackets and 95% intervals, which end at the edge. The dashed line is the whole study's estimate. A stratum without a dot cannot give its own, as when it is too small. The same data chose the places, so the effects are overstated. strata.csv has the numbers"
                + (strata > MOST_STRATA ? ", also of the strata that are not drawn." : ".")));
  }

  private static void draw(Plot plot, StratumEffect effect, double y) {
    if (effect.cluster() == 1) {
      plot.svg()
          .text(
              NAMES - 12,
              y + 4,
              Svg.Anchor.END,
              "%s (%s)"
                  .formatted(Svg.shorten(effect.stratum(), 24), Words.count(effect.subjects())),
              "font-size",
              11);
    }
    if (!Double.isNaN(effect.estimate())) {
      plot.svg()
          .line(
              plot.x(plot.across().clamp(effect.estimate() - effect.margin())),
              y,
              plot.x(plot.across().clamp(effect.estimate() + effect.margin())),
              y,
              Svg.INK)
          .dot(plot.x(effect.estimate()), y, 3, Svg.INK);
    }
  }
}

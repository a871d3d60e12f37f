package napa.report.figure;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.math.Groups;
import napa.math.Vectors;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.report.findings.Ranked;
import napa.report.text.Words;
import napa.shard.Column;
import napa.subjects.Covariate;
import napa.subjects.Hypothesis;
import napa.subjects.Participants;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * The subjects' means in the largest clusters, adjusted as the test was, with the fitted effect.
 */
public final class ClusterPlots {
  private static final int MOST_CLUSTERS = 6;
  private static final int MOST_DOTS = 1500;

  private final Findings findings;
  private final Participants who;
  private final Words words;
  private final Covariate against;
  private final Optional<Covariate> colouring;
  private final boolean joined;
  private final Svg svg = Svg.light(Figure.WIDTH);

  public ClusterPlots(Findings findings, Participants who) {
    Hypothesis test = who.hypothesis();
    this.findings = findings;
    this.who = who;
    words = new Words(findings);
    against =
        !test.isByGroup()
            ? test.shown()
            : new Covariate(
                "",
                Covariate.Kind.CATEGORICAL,
                who.members().stream().mapToDouble(member -> member.isCase() ? 0 : 1).toArray(),
                List.of(words.cases(), words.controls()));
    colouring =
        who.covariates().stream()
            .filter(
                one ->
                    test.columns().contains(one.name())
                        && !one.name().equals(against.name())
                        && !one.levels().isEmpty())
            .findFirst();
    joined = who.hasUnits() && who.source() != Hypothesis.Source.BETWEEN;
  }

  public Figure draw(List<DiscoverySet> clusters) {
    int count = Math.min(MOST_CLUSTERS, Math.min(clusters.size(), findings.clusterMeans().size()));
    int columns = Math.min(3, Math.max(2, count));
    double top = colouring.isPresent() ? 24 : 0;
    colouring.ifPresent(
        by ->
            Ranked.of(by.levels())
                .forEach(
                    level ->
                        svg.dot(130 * level.rank() - 60, 12, 4, Colours.ofLevel(level.rank() - 1))
                            .text(
                                130 * level.rank() - 52,
                                16,
                                Svg.Anchor.START,
                                Svg.shorten(level.item(), 18))));
    for (int k = 0; k < count; k++) {
      double[] means =
          who.partial().adjusted(findings.clusterMeans().get(k), who.units().weights());
      Range up = Range.of(means, isOfMean() ? new double[1] : new double[0]);
      Range across =
          against.levels().isEmpty()
              ? Range.of(against.values())
              : new Range(-0.45, against.levels().size() - 0.55);
      Plot plot =
          new Plot(
              svg,
              k % columns * Figure.WIDTH / columns + 70,
              top + Math.floorDiv(k, columns) * 230 + 24,
              Figure.WIDTH / columns - 86,
              160,
              across.widened(0.05 * across.length()),
              up.widened(0.06 * up.length()));
      svg.text(
          plot.left(),
          plot.top() - 8,
          Svg.Anchor.START,
          findings.hasClusters()
              ? "Cluster " + (k + 1)
              : Svg.shorten(Words.peak(clusters.get(k)), 32),
          "font-weight",
          "bold");
      panel(plot, means, clusters.get(k));
    }
    List<String> names = who.partial().names();
    String caption =
        "Each dot is a %s's mean%s.%s%s %s The same data chose the %s, so the plots overstate the effect, and must not be tested again. cluster_means.csv has the means%s."
            .formatted(
                who.hasUnits() ? "scan" : "subject",
                names.isEmpty() ? "" : ", adjusted for " + Words.list(names),
                who.members().size() >= MOST_DOTS
                    ? " One in %d is drawn.".formatted(1 + who.members().size() / MOST_DOTS)
                    : "",
                joined ? Trajectories.caption(who) : "",
                !against.levels().isEmpty()
                    ? "Bold marks are the means."
                    : findings.isSigned() ? "A bold line is the fitted slope." : "",
                findings.hasClusters() ? "clusters" : "regions",
                names.isEmpty() ? "" : " before adjustment");
    return new Figure(
        "cluster-means",
        findings.hasClusters()
            ? "Subjects in the largest clusters"
            : "Subjects in the regions with the largest statistics",
        svg.finish(
            top + 230 * Math.ceil((double) count / columns),
            "Each subject's mean in the largest clusters"),
        caption);
  }

  private void panel(Plot plot, double[] means, DiscoverySet cluster) {
    int[] present =
        IntStream.range(0, means.length).filter(row -> !Double.isNaN(means[row])).toArray();
    if (isOfMean()) {
      plot.level(0);
    }
    if (joined) {
      new Trajectories(who, against, colouring, means).draw(plot);
    }
    svg.open("g", "fill-opacity", who.hasUnits() || present.length > 300 ? "0.3" : "0.6");
    for (int k = 0; k < present.length; k += 1 + present.length / MOST_DOTS) {
      int row = present[k];
      double jitter = against.levels().isEmpty() || joined ? 0 : 0.5 * (row * 0.618034 % 1 - 0.5);
      svg.dot(
          plot.x(against.values()[row] + jitter),
          plot.y(means[row]),
          joined ? 1.3 : 2.5,
          colouring.map(by -> Colours.ofLevel((int) by.values()[row])).orElse(Svg.INK));
    }
    svg.close("g");
    Groups.of(present, row -> colouring.map(by -> (int) by.values()[row]).orElse(0))
        .forEach(
            (level, rows) ->
                svg.add(
                    "path",
                    "class",
                    "fit",
                    "d",
                    against.levels().isEmpty()
                        ? slope(plot, means, rows, cluster)
                        : levels(plot, means, rows),
                    "fill",
                    "none",
                    "stroke-width",
                    3,
                    "stroke-linecap",
                    "round",
                    "stroke",
                    colouring.isPresent()
                        ? Colours.ofLevel(level)
                        : Colours.ofSign(findings.isSigned(), cluster.decreases() == 0 ? 1 : -1)));
    axis(plot);
    plot.verticalAxis(
        Svg.shorten(
            (who.partial().names().isEmpty() ? "" : "adjusted ") + words.measure("mean value"),
            28));
  }

  /** A slope's line is the table's own estimate. An interaction's are those of least squares. */
  private String slope(Plot plot, double[] means, int[] rows, DiscoverySet cluster) {
    SimpleRegression fit = new SimpleRegression();
    Arrays.stream(rows).forEach(row -> fit.addData(against.values()[row], means[row]));
    boolean isSlope =
        findings
            .summary()
            .hypothesis()
            .filter(test -> test.kind() == Hypothesis.Kind.SLOPE)
            .isPresent();
    double slope =
        !findings.isSigned()
            ? Double.NaN
            : isSlope ? cluster.mean(Column.ESTIMATE) : fit.getSlope();
    double[] xs = Vectors.select(against.values(), rows);
    double middle = StatUtils.mean(xs);
    double level = StatUtils.mean(Vectors.select(means, rows));
    // The line ends where it would leave the plot.
    double[] ends =
        Arrays.stream(new double[] {StatUtils.min(xs), StatUtils.max(xs)})
            .map(
                x ->
                    slope == 0
                        ? x
                        : middle + (plot.up().clamp(level + slope * (x - middle)) - level) / slope)
            .toArray();
    return plot.path(ends, Vectors.of(2, k -> level + slope * (ends[k] - middle)));
  }

  /**
   * A bar at the mean of each level or, for the scans of the same subjects, a line through them.
   */
  private String levels(Plot plot, double[] means, int[] rows) {
    double[] weights = who.units().weights();
    var byLevel = Groups.of(rows, row -> (int) against.values()[row]);
    double[] xs = byLevel.keySet().stream().mapToDouble(level -> level).toArray();
    double[] ys =
        byLevel.values().stream()
            .mapToDouble(
                own ->
                    Vectors.dot(Vectors.select(means, own), Vectors.select(weights, own))
                        / StatUtils.sum(Vectors.select(weights, own)))
            .toArray();
    return joined
        ? plot.path(xs, ys)
        : IntStream.range(0, xs.length)
            .mapToObj(
                k ->
                    plot.path(new double[] {xs[k] - 0.3, xs[k] + 0.3}, new double[] {ys[k], ys[k]}))
            .collect(Collectors.joining());
  }

  private boolean isOfMean() {
    return findings.summary().hypothesis().filter(test -> test.model().isOfMean()).isPresent();
  }

  private void axis(Plot plot) {
    if (against.levels().isEmpty()) {
      plot.horizontalAxis(
          Svg.shorten(against.name(), 40)
              + (against.kind() == Covariate.Kind.DATE ? " (days since 1970)" : ""));
      return;
    }
    plot.svg().line(plot.left(), plot.bottom(), plot.right(), plot.bottom(), Svg.MUTED);
    Ranked.of(against.levels())
        .forEach(
            level ->
                plot.svg()
                    .text(
                        plot.x(level.rank() - 1),
                        plot.bottom() + 16,
                        Svg.Anchor.MIDDLE,
                        Svg.shorten(
                            level.item(),
                            Math.max(3, (int) plot.width() / 7 / against.levels().size()))));
  }
}

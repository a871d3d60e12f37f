package napa.report.figure;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.model.Regressor;
import napa.report.findings.Findings;
import napa.report.findings.Ranked;
import napa.report.text.Words;
import napa.subjects.Covariate;
import napa.subjects.Hypothesis;
import napa.subjects.Participants;

/** A linear model's matrix, and the subjects' means in the largest clusters. */
public final class ModelFigures {
  private static final int MOST_COLUMNS = 24;
  private static final int MOST_CLUSTERS = 6;
  private static final int MOST_DOTS = 1500;
  private static final int MOST_ROWS = 1000;

  private ModelFigures() {}

  public static Figure matrix(Hypothesis test) {
    List<Regressor> matrix = test.matrix();
    int[] order = Vectors.order(test.shown().values());
    List<String> names = matrix.stream().map(Regressor::name).limit(MOST_COLUMNS).toList();
    int rows = Math.min(MOST_ROWS, order.length);
    Svg svg = Svg.light(Figure.WIDTH);
    double left = 230;
    double width = Figure.WIDTH - left - 20;
    int[] greys =
        IntStream.range(0, 256).map(level -> 0x010101 * (240 - level * 200 / 255)).toArray();
    for (int k = 0; k < names.size(); k++) {
      double[] column = matrix.get(k).values();
      Range range = Range.of(column);
      byte[] pixels = new byte[rows];
      for (int i = 0; i < rows; i++) {
        pixels[i] =
            (byte) (255 * range.share(column[order[(int) ((long) i * order.length / rows)]]));
      }
      svg.open("g", "style", "image-rendering:pixelated")
          .image(left, 8 + 22 * k, width, 19, Png.uri(rows, pixels, greys))
          .close("g");
      svg.text(
          left - 8,
          22 + 22 * k,
          Svg.Anchor.END,
          Svg.shorten(names.get(k), 34),
          "font-weight",
          k < test.testedInMatrix() ? "bold" : "normal");
    }
    String caption =
        "A strip for each column, from its least value (light) to its largest (dark), with the %s %s. %s%s"
            .formatted(
                test.unit().isEmpty() ? "subjects" : "scans",
                test.kind() == Hypothesis.Kind.ONE_SAMPLE
                    ? "in the order of their ids"
                    : "sorted by " + test.shown().name(),
                test.testedInMatrix() == 0
                    ? (test.model().isSigned()
                        ? "Each is named with its weight in the contrast."
                        : "")
                    : "What is tested is in bold"
                        + (test.model().isOfMean() ? "." : ", and the intercept is not drawn."),
                matrix.size() > names.size()
                    ? " %d more columns are not drawn.".formatted(matrix.size() - names.size())
                    : "");
    return new Figure(
        "design",
        "Design matrix",
        svg.finish(14 + 22 * names.size(), "The design matrix"),
        caption);
  }

  /** For so many of the largest clusters. */
  public static Figure means(Findings findings, Participants who, int clusters) {
    Words words = new Words(findings);
    Hypothesis test = who.hypothesis();
    Covariate groups =
        new Covariate(
            "",
            Covariate.Kind.CATEGORICAL,
            who.members().stream().mapToDouble(member -> member.isCase() ? 0 : 1).toArray(),
            List.of(words.cases(), words.controls()));
    Covariate against = test == null ? groups : test.shown();
    Optional<Covariate> colouring =
        who.covariates().stream()
            .filter(
                one ->
                    test != null
                        && test.columns().contains(one.name())
                        && !one.name().equals(against.name())
                        && !one.levels().isEmpty())
            .findFirst();
    boolean joined = who.hasUnits() && who.source() != Hypothesis.Source.BETWEEN;
    int count = Math.min(MOST_CLUSTERS, Math.min(clusters, findings.clusterMeans().size()));
    int columns = Math.min(3, Math.max(2, count));
    double top = colouring.isPresent() ? 24 : 0;
    Svg svg = Svg.light(Figure.WIDTH);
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
      double[] means = findings.clusterMeans().get(k);
      Range up = Range.of(means);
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
          "Cluster " + (k + 1),
          "font-weight",
          "bold");
      if (who.hasUnits()) {
        new Trajectories(who, against, colouring, means).draw(plot);
      }
      svg.open("g", "fill-opacity", who.hasUnits() ? "0.3" : "0.6");
      for (int row = 0; row < means.length; row += 1 + means.length / MOST_DOTS) {
        int own = row;
        double jitter = against.levels().isEmpty() || joined ? 0 : 0.5 * (row * 0.618034 % 1 - 0.5);
        if (!Double.isNaN(means[row])) {
          svg.dot(
              plot.x(against.values()[row] + jitter),
              plot.y(means[row]),
              joined ? 1.3 : 2.5,
              colouring.map(by -> Colours.ofLevel((int) by.values()[own])).orElse(Svg.INK));
        }
      }
      svg.close("g");
      axis(plot, against);
      plot.verticalAxis(Svg.shorten(words.measure("mean value"), 28));
    }
    return new Figure(
        "cluster-means",
        "Subjects in the largest clusters",
        svg.finish(
            top + 230 * Math.ceil((double) count / columns),
            "Each subject's mean in the largest clusters"),
        (who.hasUnits()
                ? Trajectories.caption(against, joined)
                : "Each subject's mean, not adjusted for covariates.")
            + " The same data chose the clusters, so the plots overstate the effect, and must not be tested again. cluster_means.csv has the numbers.");
  }

  private static void axis(Plot plot, Covariate against) {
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

package napa.report;

import static napa.report.figure.Svg.Anchor.END;
import static napa.shard.Column.DISCOVERY;
import static napa.shard.Column.P;
import static napa.shard.Column.PRIOR;
import static napa.shard.Column.WEIGHT;

import java.util.ArrayList;
import java.util.List;
import napa.math.Numerals;
import napa.options.Option;
import napa.pipeline.Summary;
import napa.procedure.ProcedureReport;
import napa.report.figure.Colours;
import napa.report.figure.Drawings;
import napa.report.figure.Figure;
import napa.report.figure.Layer;
import napa.report.figure.Plot;
import napa.report.figure.Range;
import napa.report.figure.Svg;
import napa.report.findings.Findings;
import napa.report.findings.Gain;
import napa.report.text.Words;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/** What tells whether to trust a result: the global test, the p-values and the weights. */
record Diagnostics(
    String globalTest,
    String weighting,
    String gain,
    Figure histogram,
    List<Figure> maps,
    @Nullable PageTable overlap) {

  static Diagnostics of(Findings findings, Gain gain, Drawings spatial) {
    List<Figure> maps = new ArrayList<>();
    if (StatUtils.max(findings.tested().get(WEIGHT))
        > StatUtils.min(findings.tested().get(WEIGHT))) {
      String meaning =
          "Each p-value was divided by its weight, which is shown here over the mean weight. The scale stops at a millionth.";
      spatial.ofLayer("weights", Layer.weight(findings), meaning).ifPresent(maps::add);
    }
    if (!Double.isNaN(findings.tested().get(PRIOR)[0])) {
      String meaning =
          "The chance of a true effect, as estimated for the weights. It is not a test.";
      spatial.ofLayer("prior", Layer.prior(findings), meaning).ifPresent(maps::add);
    }
    Summary summary = findings.summary();
    return new Diagnostics(
        globalTest(summary) + (summary.discoveries() > 0 ? new Words(findings).floorOfQ() : ""),
        summary.report().weights(),
        gain(findings, gain),
        histogram(findings),
        // Without a discovery, bright maps of the weights would read as a finding.
        summary.discoveries() > 0 ? maps : List.of(),
        summary.options().isOn(Option.COMPARE) ? overlap(summary) : null);
  }

  private static String globalTest(Summary summary) {
    ProcedureReport.GlobalTest test = summary.report().globalTest().orElse(null);
    if (test == null) {
      return "None was made: it takes a method that shuffles.";
    }
    double p = test.p();
    int shuffles = test.shuffles();
    return "p = %s against no effect anywhere, from %s%s. "
            .formatted(
                Numerals.probability(p),
                Words.count(shuffles, "shuffle"),
                p * (shuffles + 1) < 1.5 ? ", which is the least that they can give" : "")
        + (p <= summary.options().value(Option.ALPHA)
            ? "Shuffled labels seldom give evidence this strong."
            : "That is above the " + summary.errorRate() + ", so nothing is reported.");
  }

  private static String gain(Findings findings, Gain gain) {
    Words words = new Words(findings);
    String plain =
        "Benjamini–Hochberg on the %s p-values%s finds "
            .formatted(
                findings.hasSubjects() ? "ordinary test's" : "same",
                findings.summary().correction() == null
                    ? ""
                    : ", at the level of %s that the correction leaves this test if it selects it,"
                        .formatted(Numerals.brief(findings.summary().levelIfSelected(), 3)));
    if (gain.gained() + gain.lost() == 0) {
      return plain
          + (gain.plain() == 0 ? "nothing either." : "the same " + words.units(gain.plain()) + ".");
    }
    if (gain.plain() == 0) {
      return plain + "nothing, so every discovery is gained by this method.";
    }
    return plain
        + "%s. This run shares %s of them, adds %s and drops %s."
            .formatted(
                words.units(gain.plain()),
                Words.count(gain.shared()),
                Words.count(gain.gained()),
                Words.count(gain.lost()));
  }

  private static Figure histogram(Findings findings) {
    double[] p = findings.tested().get(P);
    double[] discovery = findings.tested().get(DISCOVERY);
    int bins = p.length < 2000 ? 20 : 40;
    double[] all = new double[bins];
    double[] found = new double[bins];
    for (int i = 0; i < p.length; i++) {
      int bin = Math.min(bins - 1, (int) (p[i] * bins));
      all[bin]++;
      found[bin] += discovery[i];
    }
    Svg svg = Svg.light(Figure.WIDTH / 2);
    Range counts = new Range(0, Math.max(3, Range.of(all).high() * 1.05));
    Plot plot = new Plot(svg, 66, 12, svg.width() - 80, 180, new Range(0, 1), counts);
    double width = plot.width() / bins;
    for (int bin = 0; bin < bins; bin++) {
      double left = plot.left() + bin * width + 0.5;
      svg.rect(left, plot.y(all[bin]), width - 1, plot.bottom() - plot.y(all[bin]), "#b8c0cb");
      double top = plot.y(found[bin]);
      svg.rect(left, top, width - 1, plot.bottom() - top, Colours.UNSIGNED);
    }
    plot.level((double) p.length / bins);
    plot.horizontalAxis("p, before weighting");
    plot.verticalAxis(new Words(findings).units());
    if (findings.summary().discoveries() > 0) {
      svg.rect(plot.right() - 90, 13, 16, 8, Colours.UNSIGNED)
          .text(plot.right(), 21, END, "discoveries");
    }
    return new Figure(
        "p-values",
        "P-values",
        svg.finish(234, "Histogram of the p-values"),
        "With no effect the bars lie near the dashed line; true effects pile up near 0. A slope or a hump elsewhere can come from strongly correlated noise, a confounder or a test that does not fit.");
  }

  private static PageTable overlap(Summary summary) {
    List<Summary.Compared> methods = summary.comparison();
    var table = new PageTable.Builder<>(methods).text("Method", Summary.Compared::method);
    table.number("Discoveries", row -> Words.count(row.discoveries()));
    for (int i = 0; i < methods.size(); i++) {
      int other = i;
      String method = methods.get(i).method();
      table.number(
          "with " + method,
          row -> row.method().equals(method) ? "–" : Words.count(row.shared().get(other)));
    }
    return table.build(
        "overlap",
        "Overlap of methods",
        "The discoveries that each pair shares. Only the first method is reported on this page. More is not better where a method exceeds its error rate, and choosing one by its count voids that rate. Without covariates or pairs, all but calibrated take p from the normal distribution, so bh here can differ from Benjamini–Hochberg on calibrated's p-values.");
  }
}

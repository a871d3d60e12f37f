package napa.study;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import napa.io.table.dialect.CsvWriter;
import napa.math.Moments;
import napa.report.figure.Colours;
import napa.report.figure.Svg;

/** Error rate and power, with bars of two standard errors. */
final class Plots {
  private static final String GRID = "#dddddd";
  private static final int PANEL = 300;

  private Plots() {}

  /** A row for each scenario, with a dot for each method. */
  static String overview(List<Estimate> estimates, double alpha) {
    List<String> scenarios = estimates.stream().map(Estimate::scenario).distinct().toList();
    List<String> methods = estimates.stream().map(Estimate::method).distinct().toList();
    int pitch = 5 * methods.size() + 12;
    int bottom = 70 + pitch * scenarios.size();
    Svg svg = Svg.light(2 * PANEL + 260);
    legend(svg, methods);
    for (int panel = 0; panel < 2; panel++) {
      int left = 170 + panel * (PANEL + 50);
      // The square root spreads out the rates near α, and still has room for those near 1.
      boolean fdr = panel == 0;
      DoubleUnaryOperator x =
          value -> left + PANEL * (fdr ? Math.sqrt(Math.max(0, Math.min(1, value))) : value);
      svg.text(
          left + PANEL / 2.0,
          52,
          Svg.Anchor.MIDDLE,
          fdr ? "False discovery rate (the dark line is α)" : "Power");
      for (double tick :
          fdr
              ? new double[] {0, 0.01, 0.05, 0.1, 0.25, 0.5, 1}
              : new double[] {0, 0.25, 0.5, 0.75, 1}) {
        svg.line(x.applyAsDouble(tick), 62, x.applyAsDouble(tick), bottom, GRID);
        svg.text(x.applyAsDouble(tick), bottom + 16, Svg.Anchor.MIDDLE, CsvWriter.format(tick));
      }
      if (fdr) {
        svg.line(x.applyAsDouble(alpha), 62, x.applyAsDouble(alpha), bottom, "black");
      }
      for (Estimate estimate : estimates) {
        Moments value = fdr ? estimate.fdr() : estimate.power();
        double y =
            74
                + pitch * scenarios.indexOf(estimate.scenario())
                + 5 * methods.indexOf(estimate.method());
        if (value.count() > 0) {
          String colour = colour(estimate.method());
          svg.line(
              x.applyAsDouble(value.mean() - 2 * value.standardError()),
              y,
              x.applyAsDouble(value.mean() + 2 * value.standardError()),
              y,
              colour);
          svg.dot(x.applyAsDouble(value.mean()), y, 3, colour);
        }
      }
    }
    for (int row = 0; row < scenarios.size(); row++) {
      svg.line(20, 66 + pitch * row, 2 * PANEL + 220, 66 + pitch * row, GRID);
      svg.text(20, 70 + pitch * (row + 0.5), Svg.Anchor.START, scenarios.get(row));
    }
    return svg.document(bottom + 30, "Error rate and power");
  }

  /** The paper's figure for one number of dimensions: Δ varies above, and π below. */
  static String series(int dimensions, List<Estimate> estimates, double alpha) {
    Svg svg = Svg.light(2 * PANEL + 170);
    legend(svg, estimates.stream().map(Estimate::method).distinct().toList());
    for (int panel = 0; panel < 4; panel++) {
      boolean fdr = panel % 2 == 0;
      List<Double> settings = panel < 2 ? Scenarios.DELTAS : Scenarios.PRIORS;
      String varied = panel < 2 ? "delta" : "pi";
      List<String> names =
          settings.stream().map(value -> Scenarios.sweepName(dimensions, varied, value)).toList();
      int left = 60 + (panel % 2) * (PANEL + 70);
      int bottom = 280 + (panel / 2) * 290;
      double top = fdr ? 2 * alpha : 1;
      DoubleUnaryOperator y = value -> bottom - 210 * Math.min(1.05, value / top);
      svg.text(
          left + PANEL / 2.0,
          bottom - 222,
          Svg.Anchor.MIDDLE,
          dimensions + "-D: " + (fdr ? "false discovery rate" : "power"));
      svg.text(
          left + PANEL / 2.0,
          bottom + 34,
          Svg.Anchor.MIDDLE,
          panel < 2 ? "Δ·√20" : "π in the signal regions");
      for (int tick = 0; tick <= 4; tick++) {
        svg.line(
            left,
            y.applyAsDouble(top * tick / 4),
            left + PANEL,
            y.applyAsDouble(top * tick / 4),
            fdr && tick == 2 ? "black" : GRID);
        svg.text(
            left - 6,
            y.applyAsDouble(top * tick / 4) + 4,
            Svg.Anchor.END,
            CsvWriter.format(Math.round(top * tick * 2500) / 1e4));
      }
      double step = PANEL / (settings.size() - 1.0);
      for (int i = 0; i < settings.size(); i++) {
        svg.text(left + i * step, bottom + 16, Svg.Anchor.MIDDLE, settings.get(i).toString());
      }
      for (String method : estimates.stream().map(Estimate::method).distinct().toList()) {
        List<Moments> curve =
            estimates.stream()
                .filter(e -> e.method().equals(method) && names.contains(e.scenario()))
                .map(e -> fdr ? e.fdr() : e.power())
                .toList();
        for (int i = 0; i < curve.size(); i++) {
          double x = left + i * step;
          Moments value = curve.get(i);
          svg.dot(x, y.applyAsDouble(value.mean()), 3, colour(method));
          svg.line(
              x,
              y.applyAsDouble(value.mean() - 2 * value.standardError()),
              x,
              y.applyAsDouble(value.mean() + 2 * value.standardError()),
              colour(method));
          if (i > 0) {
            svg.line(
                x - step,
                y.applyAsDouble(curve.get(i - 1).mean()),
                x,
                y.applyAsDouble(value.mean()),
                colour(method));
          }
        }
      }
    }
    return svg.document(620, "Error rate and power");
  }

  private static String colour(String method) {
    // A variant of a method, such as its Bonferroni, is not among them.
    return ReplicatePlan.METHODS.contains(method)
        ? Colours.ofLevel(ReplicatePlan.METHODS.indexOf(method))
        : Colours.FAINT;
  }

  private static void legend(Svg svg, List<String> methods) {
    for (int i = 0; i < methods.size(); i++) {
      svg.dot(20 + 95 * i, 18, 4, colour(methods.get(i)))
          .text(28 + 95 * i, 22, Svg.Anchor.START, methods.get(i));
    }
  }
}

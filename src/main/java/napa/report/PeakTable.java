package napa.report;

import java.util.List;
import java.util.function.ToIntFunction;
import napa.math.Numerals;
import napa.report.figure.Slices;
import napa.report.findings.Findings;
import napa.report.findings.Interval;
import napa.report.findings.NearestRegion;
import napa.report.findings.Peak;
import napa.report.text.EffectWords;
import napa.report.text.Words;
import napa.shard.Column;
import org.apache.commons.math3.util.Precision;
import org.jspecify.annotations.Nullable;

/** The table that a paper has: the separate peaks, the strongest first. */
final class PeakTable {
  private static final int MOST_ROWS = 30;

  private PeakTable() {}

  static PageTable of(Findings findings, List<Peak> peaks, @Nullable Slices slices) {
    Words words = new Words(findings);
    String unit = findings.domain().positionUnit();
    var table = new PageTable.Builder<>(peaks.stream().limit(MOST_ROWS).toList());
    if (findings.anatomy().atlas() != null) {
      table.text(
          "Region",
          peak -> NearestRegion.of(peak.alone()).map(NearestRegion::cell).orElse("none near"));
    }
    if (!findings.domain().seriesNames().isEmpty()) {
      table.text("Series", peak -> findings.seriesName(peak.row()));
    }
    table.number(
        unit.isEmpty() ? "Peak at" : "Peak (" + unit + ")", peak -> Words.peak(peak.alone()));
    table.number("Cluster", peak -> Integer.toString(peak.cluster()));
    if (findings.hasStatistic()) {
      table.number(words.statistic(), peak -> Numerals.fixed(peak.get(Column.STATISTIC)));
    }
    if (Interval.isKnown(findings.tested())) {
      table.number("df", peak -> Numerals.label(Precision.round(peak.get(Column.DF), 1)));
    }
    table.number("q", peak -> Numerals.probability(peak.get(Column.Q)));
    sizes(findings, table, Peak::row);
    if (findings.isShrunken()) {
      table.number("n to replicate", peak -> peak.unitsToReplicate().map(Words::count).orElse("–"));
    }
    if (slices != null) {
      table.leadTo(peak -> slices.cellOf(peak.alone()));
    }
    return table.build(
        "peaks",
        "Peaks",
        "A peak is a local maximum, at least 8%s from a stronger one of its cluster. The largest statistic comes first.%s%s%s"
            .formatted(
                unit.isEmpty() ? "" : " " + unit,
                new Words(findings).floorOfQ() + new EffectWords(findings).note(),
                findings.isShrunken()
                    ? " “n to replicate” is the number of independent subjects or units that gives a power of 80% at that one place, two-sided at 0.05, if the shrunken size is true."
                    : "",
                peaks.size() > MOST_ROWS
                    ? " These are the strongest %d; peaks.csv has %s."
                        .formatted(MOST_ROWS, Words.count(peaks.size()))
                    : ""));
  }

  /** Those of single locations. */
  static <T> void sizes(Findings findings, PageTable.Builder<T> table, ToIntFunction<T> row) {
    String symbol = new Words(findings).effectSize();
    if (findings.isShrunken()) {
      table.number(
          "Shrunken " + symbol,
          item ->
              Numerals.fixed(
                  findings.tested().get(Column.SHRUNKEN_EFFECT_SIZE)[row.applyAsInt(item)]));
      table.number(
          "Its interval", item -> new EffectWords(findings).interval(row.applyAsInt(item)));
    }
    if (findings.hasSubjects()) {
      table.number(
          (findings.isShrunken() ? "Observed " : "") + symbol,
          item -> Numerals.fixed(findings.tested().get(Column.EFFECT_SIZE)[row.applyAsInt(item)]));
    }
  }
}

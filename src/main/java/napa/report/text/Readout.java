package napa.report.text;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import napa.math.Numerals;
import napa.report.findings.Findings;
import napa.report.findings.Interval;
import napa.shard.Column;
import napa.shard.Tile;

/** The figures of a single location, by their names. Every place on the page rounds them so. */
public final class Readout {
  private final Map<String, IntFunction<String>> figures = new LinkedHashMap<>();

  public Readout(Findings findings) {
    Words words = new Words(findings);
    Tile tile = findings.tested();
    if (findings.hasStatistic()) {
      figures.put(words.statistic(), row -> Numerals.fixed(tile.get(Column.STATISTIC)[row]));
    }
    if (Interval.isKnown(tile)) {
      figures.put(
          words.estimate(),
          row ->
              "%s (95%% interval %s)"
                  .formatted(Words.measure(tile.get(Column.ESTIMATE)[row]), interval(tile, row)));
    }
    figures.put("p", row -> Numerals.probability(tile.get(Column.P)[row]));
    figures.put("q", row -> Numerals.probability(tile.get(Column.Q)[row]));
  }

  /** The ordinary one of the estimate. */
  public static String interval(Tile tile, int row) {
    return Words.measure(Interval.CI_LOW.at(tile, row))
        + " to "
        + Words.measure(Interval.CI_HIGH.at(tile, row));
  }

  public List<String> names() {
    return List.copyOf(figures.keySet());
  }

  public List<String> figures(int row) {
    return figures.values().stream().map(figure -> figure.apply(row)).toList();
  }

  String phrase(int row) {
    return figures.entrySet().stream()
        .map(one -> one.getKey() + " = " + one.getValue().apply(row))
        .collect(Collectors.joining(", "));
  }
}

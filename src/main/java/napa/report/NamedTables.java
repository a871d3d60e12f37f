package napa.report;

import java.util.Arrays;
import java.util.Comparator;
import napa.geometry.Network;
import napa.math.Numerals;
import napa.report.findings.Findings;
import napa.report.findings.Interval;
import napa.report.findings.NodeFindings;
import napa.report.text.EffectWords;
import napa.report.text.Readout;
import napa.report.text.Words;
import napa.shard.Column;
import napa.shard.Tile;
import org.apache.commons.math3.util.Precision;

/** The page's tables for locations that have names: regions, edges, and a network's nodes. */
final class NamedTables {
  private static final int MOST_ROWS = 200;

  private NamedTables() {}

  /** A row for each of the strongest locations: among all, or only among the discoveries. */
  static PageTable locations(Findings findings, String heading, boolean all) {
    Words words = new Words(findings);
    Tile tile = findings.tested();
    double[] signs = findings.signedDiscoveries();

    var table =
        new PageTable.Builder<>(
            Arrays.stream(findings.strongestFirst())
                .filter(row -> all || signs[row] != 0)
                .limit(MOST_ROWS)
                .boxed()
                .toList());
    table.text(heading, row -> findings.domain().describe(findings.location(row)));
    table.styled(
        new PageTable.Cell("Discovery", "text"),
        row ->
            signs[row] == 0 || !findings.isSigned()
                ? new PageTable.Cell(signs[row] == 0 ? "no" : "yes", "text")
                : new PageTable.Cell(
                    words.direction(signs[row] > 0), signs[row] > 0 ? "higher" : "lower"));
    PeakTable.sizes(findings, table, row -> row);
    if (Interval.isKnown(tile)) {
      table.number(
          Words.capital(words.estimateOfMeasure()),
          row -> Words.measure(tile.get(Column.ESTIMATE)[row]));
      table.number("95% interval", row -> Readout.interval(tile, row));
    }
    table.number(words.statistic(), row -> Numerals.fixed(tile.get(Column.STATISTIC)[row]));
    if (Interval.isKnown(tile)) {
      table.number("df", row -> Numerals.label(Precision.round(tile.get(Column.DF)[row], 1)));
    }
    table.number("p", row -> Numerals.probability(tile.get(Column.P)[row]));
    table.number("q", row -> Numerals.probability(tile.get(Column.Q)[row]));
    return table.build(
        "locations",
        Words.capital(words.units()),
        "The discoveries come first, and then the least p, up to %d rows; locations.csv has all. q is the least error rate at which one would be a discovery.%s"
                .formatted(
                    MOST_ROWS,
                    Interval.isKnown(tile)
                        ? " The estimate's 95% interval is the ordinary one, and is not corrected for the many tests."
                        : "")
            + new EffectWords(findings).note());
  }

  static PageTable nodes(Findings findings, Network network) {
    Words words = new Words(findings);
    var table =
        new PageTable.Builder<>(
            NodeFindings.all(findings, network).stream()
                .filter(node -> node.discoveries() > 0)
                .sorted(Comparator.comparingInt(node -> -node.discoveries()))
                .limit(MOST_ROWS)
                .toList());
    table.text("Node", own -> own.node().name());
    if (network.nodes().stream().anyMatch(node -> !node.network().isEmpty())) {
      table.text("Network", own -> own.node().network());
    }
    table
        .number("Tested edges", own -> Words.count(own.tested()))
        .number("Discoveries", own -> Words.count(own.discoveries()));
    if (findings.isSigned()) {
      table.number(words.direction(true), own -> Words.count(own.discoveries() - own.decreases()));
      table.number(words.direction(false), own -> Words.count(own.decreases()));
    }
    return table.build(
        "nodes",
        "Nodes with most discoveries",
        "Edges were tested, and nodes were not. nodes.csv has every node.");
  }
}

package napa.report;

import static napa.shard.Column.DIFFERENCE;
import static napa.shard.Column.EFFECT_SIZE;
import static napa.shard.Column.P;
import static napa.shard.Column.Q;
import static napa.shard.Column.STATISTIC;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import napa.geometry.Domain;
import napa.geometry.Neighbours;
import napa.geometry.Voxels;
import napa.math.Numerals;
import napa.options.Option;
import napa.report.PageTable.Cell;
import napa.report.figure.Slices;
import napa.report.findings.Area;
import napa.report.findings.Findings;
import napa.report.findings.Ranked;
import napa.report.findings.Region;
import napa.report.text.Words;
import org.jspecify.annotations.Nullable;

/** The clusters and regions as the page shows them: the largest, with rounded numbers. */
final class AreaTables {
  private static final int MOST_ROWS = 100;

  private AreaTables() {}

  static PageTable clusters(Findings findings, List<Area> clusters, @Nullable Slices slices) {
    Domain domain = findings.domain();
    Words words = new Words(findings);
    var table = new PageTable.Builder<>(Ranked.of(clusters.stream().limit(MOST_ROWS).toList()));
    table.number("#", row -> Integer.toString(row.rank()));
    if (!domain.seriesNames().isEmpty()) {
      table.text("Series", row -> findings.seriesName(row.item().peak()));
    }
    if (findings.isSigned()) {
      table.styled(
          new Cell("Direction", "text"),
          row ->
              new Cell(
                  words.direction(row.item()), row.item().decreases() > 0 ? "lower" : "higher"));
    }
    if (domain.dimensions() == 1) {
      table.number("Run", row -> Words.run(row.item()));
    }
    table.number(Words.capital(words.units()), row -> Words.count(row.item().size()));
    if (domain instanceof Voxels voxels) {
      double volume = Area.volume(voxels);
      table.number("mm³", row -> cubic(volume * row.item().size()));
    }
    measures(findings, table, Ranked::item);
    if (findings.anatomy().atlas() != null) {
      table.text("Regions", row -> Words.regions(row.item(), 2));
    }
    if (slices != null) {
      table.leadTo(row -> slices.cellOf(row.item()));
    }
    String note =
        "A cluster joins discoveries of one sign (%s). The false discovery rate holds for %s, not for clusters: the share of false clusters can be higher, most of all among small ones."
                .formatted(Neighbours.of(domain).rule(), words.units())
            + effectNote(findings)
            + rest(clusters.size(), "clusters.csv");
    return table.build("clusters", "Clusters", note);
  }

  static PageTable regions(Findings findings, List<Region> regions, Slices slices) {
    List<Region> touched = regions.stream().filter(region -> region.found() != null).toList();
    Function<Region, Area> found = region -> Objects.requireNonNull(region.found());
    var table = new PageTable.Builder<>(touched.stream().limit(MOST_ROWS).toList());
    table
        .text("Region", Region::name)
        .number("Higher", region -> Words.count(region.discoveries() - region.decreases()))
        .number("Lower", region -> Words.count(region.decreases()))
        .number("Tested", region -> Words.count(region.tested()))
        .number("Found", region -> Words.percent(region.discoveries(), region.tested()));
    measures(findings, table, found);
    table.leadTo(region -> slices.cellOf(found.apply(region)));
    String note =
        "Voxels of each region of %s that are higher or lower in %s. Averages are over a region's discoveries, of both signs. Regions were not tested as wholes."
                .formatted(
                    Objects.requireNonNull(findings.anatomy().atlas()).file(),
                    new Words(findings).cases())
            + rest(touched.size(), "regions.csv");
    return table.build("regions", "Regions", note);
  }

  private static <T> void measures(
      Findings findings, PageTable.Builder<T> table, Function<T, Area> area) {
    table.number(
        findings.domain() instanceof Voxels ? "Peak (mm)" : "Peak at", area.andThen(Words::peak));
    if (findings.isSigned()) {
      String title = "Peak " + new Words(findings).statistic();
      table.number(title, area.andThen(found -> Numerals.fixed(found.atPeak(STATISTIC))));
    } else {
      table.number("Peak p", area.andThen(found -> Numerals.probability(found.atPeak(P))));
    }
    table.number("Least q", area.andThen(found -> Numerals.probability(found.least(Q))));
    if (findings.hasGroups()) {
      table.number("Difference", area.andThen(found -> Words.measure(found.mean(DIFFERENCE))));
      table.number("d", area.andThen(found -> Numerals.fixed(found.mean(EFFECT_SIZE))));
    }
  }

  private static String effectNote(Findings findings) {
    if (!findings.hasGroups()) {
      return "";
    }
    String scale =
        findings.summary().options().isOn(Option.PAIRED)
            ? "the standard deviation of the pairs' differences"
            : new Words(findings).isAdjusted()
                ? "the residual standard deviation"
                : "the pooled standard deviation";
    return " The difference (%s) and Cohen's d (the difference over %s) are averages over the cluster. Both tend to overstate the effect, since the same data chose the cluster."
        .formatted(new Words(findings).contrast(), scale);
  }

  private static String rest(int count, String file) {
    return count <= MOST_ROWS
        ? ""
        : " These are the largest %d; %s has all %s."
            .formatted(MOST_ROWS, file, Words.count(count));
  }

  private static String cubic(double volume) {
    return volume >= 100 ? Words.count(Math.round(volume)) : Numerals.brief(volume, 3);
  }
}

package napa.report;

import static napa.shard.Column.EFFECT_SIZE;
import static napa.shard.Column.P;
import static napa.shard.Column.Q;
import static napa.shard.Column.STATISTIC;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import napa.geometry.Domain;
import napa.math.Numerals;
import napa.options.Option;
import napa.report.PageTable.Cell;
import napa.report.figure.Slices;
import napa.report.findings.Clusters;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.report.findings.NearestRegion;
import napa.report.findings.Ranked;
import napa.report.findings.Region;
import napa.report.text.EffectWords;
import napa.report.text.Words;
import napa.shard.Column;
import org.jspecify.annotations.Nullable;

/** The clusters and regions as the page shows them: the largest, with rounded numbers. */
final class AreaTables {
  private static final int MOST_ROWS = 100;

  private AreaTables() {}

  static PageTable clusters(
      Findings findings, List<DiscoverySet> clusters, int hidden, @Nullable Slices slices) {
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
    domain.extents().stream()
        .findFirst()
        .ifPresent(
            extent ->
                table.number(
                    extent.unit(),
                    row -> rounded(extent.of(findings.locations(row.item().rows())))));
    bound(findings, table, row -> row.item().rows());
    measures(findings, table, Ranked::item);
    if (findings.anatomy().atlas() != null) {
      table.text(
          "Peak's region",
          row -> NearestRegion.of(row.item()).map(NearestRegion::cell).orElse("none near"));
      table.styled(
          new Cell("Regions", "text"),
          row -> {
            List<String> regions = Words.regions(row.item());
            return new Cell(
                String.join("; ", regions.subList(0, Math.min(2, regions.size()))),
                "text",
                regions.stream().skip(2).toList());
          });
    }
    if (slices != null) {
      table.leadTo(row -> slices.cellOf(row.item()));
    }
    String note =
        "A cluster joins discoveries%s (%s). %s"
                .formatted(
                    findings.isSigned() ? " of one sign" : "",
                    findings.neighbours().rule(),
                    findings
                        .summary()
                        .report()
                        .familyWiseClaim()
                        .orElse(
                            "The false discovery rate holds for %s, not for clusters: the share of false clusters can be higher, most of all among small ones."
                                .formatted(words.units())))
            + boundNote(findings, "cluster")
            + (hidden == 0 ? "" : " " + hiddenNote(findings, hidden))
            + (findings.hasSubjects() ? " Sizes are averages over the cluster." : "")
            + new EffectWords(findings).note()
            + rest(clusters.size(), "clusters.csv");
    return table
        .build("clusters", "Clusters", note)
        .showing(Clusters.withoutSpecks(clusters).size());
  }

  static PageTable regions(Findings findings, List<Region> regions, @Nullable Slices slices) {
    List<Region> touched =
        regions.stream()
            .filter(region -> region.found() != null)
            .sorted(Comparator.comparing(region -> region.id() == 0))
            .toList();
    Function<Region, DiscoverySet> found = region -> Objects.requireNonNull(region.found());
    var table = new PageTable.Builder<>(touched.stream().limit(MOST_ROWS).toList());
    if (!findings.domain().seriesNames().isEmpty()) {
      table.text("Series", region -> findings.domain().seriesNames().get(region.series()));
    }
    table.text("Region", Region::name);
    boolean groups = new Words(findings).namesGroups();
    if (findings.isSigned()) {
      table
          .number(
              groups ? "Higher" : "Positive",
              region -> Words.count(region.discoveries() - region.decreases()))
          .number(groups ? "Lower" : "Negative", region -> Words.count(region.decreases()));
    }
    table
        .number("Tested", region -> Words.count(region.tested()))
        .number("Found", region -> Words.percent(region.discoveries(), region.tested()));
    bound(findings, table, Region::rows);
    measures(findings, table, found);
    if (slices != null) {
      table.leadTo(region -> slices.cellOf(found.apply(region)));
    }
    String note =
        "The discoveries in each region of %s%s. Averages are over a region's discoveries, of both signs. Regions were not tested as wholes."
                .formatted(
                    Objects.requireNonNull(findings.anatomy().atlas()).file(),
                    groups ? ", higher or lower in " + new Words(findings).cases() : "")
            + boundNote(findings, "whole region")
            + rest(touched.size(), "regions.csv");
    return table.build("regions", "Regions", note);
  }

  private static <T> void measures(
      Findings findings, PageTable.Builder<T> table, Function<T, DiscoverySet> area) {
    String unit = findings.domain().positionUnit();
    table.number(
        !unit.isEmpty()
            ? "Peak (" + unit + ")"
            : findings.domain().dimensions() == 1
                ? "Peak " + new Words(findings).axis(0)
                : "Peak at",
        area.andThen(Words::peak));
    if (findings.hasStatistic()) {
      String title = "Peak " + new Words(findings).statistic();
      table.number(title, area.andThen(found -> Numerals.fixed(found.atPeak(STATISTIC))));
    } else {
      table.number("Peak p", area.andThen(found -> Numerals.probability(found.atPeak(P))));
    }
    table.number("Least q", area.andThen(found -> Numerals.probability(found.least(Q))));
    sizes(findings, table, area);
  }

  /** Averaged over each row's discoveries. */
  private static <T> void sizes(
      Findings findings, PageTable.Builder<T> table, Function<T, DiscoverySet> area) {
    Words words = new Words(findings);
    if (findings.isShrunken()) {
      table.number(
          "Shrunken " + words.effectSize(),
          area.andThen(found -> Numerals.fixed(found.mean(Column.SHRUNKEN_EFFECT_SIZE))));
    }
    if (findings.hasSubjects()) {
      table.number(
          (findings.isShrunken() ? "Observed " : "") + words.effectSize(),
          area.andThen(found -> Numerals.fixed(found.mean(EFFECT_SIZE))));
    }
    findings
        .estimate()
        .ifPresent(
            column ->
                table.number(
                    Words.capital(words.estimateOfMeasure()),
                    area.andThen(found -> Words.measure(found.mean(column)))));
  }

  private static <T> void bound(
      Findings findings, PageTable.Builder<T> table, Function<T, int[]> rows) {
    if (findings.tested().has(Column.BOUND_STEP)) {
      table.number(
          "At least", item -> Words.count(findings.atLeast(rows.apply(item)).orElseThrow()));
    }
  }

  private static String boundNote(Findings findings, String set) {
    Words words = new Words(findings);
    return findings.tested().has(Column.BOUND_STEP)
        ? " “At least” counts the %s of the %s that truly have an effect, with %s confidence for all rows together."
            .formatted(words.units(), set, words.confidence())
        : "";
  }

  static String hiddenNote(Findings findings, int hidden) {
    return "Left out of this page: %s of under %s. The files have them."
        .formatted(
            Words.count(hidden, "cluster"),
            new Words(findings).units(findings.summary().options().value(Option.MIN_CLUSTER_SIZE)));
  }

  private static String rest(int count, String file) {
    return count <= MOST_ROWS
        ? ""
        : " These are the largest %d; %s has all %s."
            .formatted(MOST_ROWS, file, Words.count(count));
  }

  private static String rounded(double extent) {
    if (Double.isNaN(extent)) {
      return "–";
    }
    return extent >= 100 ? Words.count(Math.round(extent)) : Numerals.brief(extent, 3);
  }
}

package napa.report.files;

import static napa.shard.Column.DIFFERENCE;
import static napa.shard.Column.EFFECT_SIZE;
import static napa.shard.Column.MEAN_CASE;
import static napa.shard.Column.MEAN_CONTROL;
import static napa.shard.Column.P;
import static napa.shard.Column.Q;
import static napa.shard.Column.STATISTIC;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.geometry.Domain;
import napa.geometry.Network;
import napa.geometry.PhysicalExtent;
import napa.math.Vectors;
import napa.model.Block;
import napa.pipeline.RowValues;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.report.findings.Interval;
import napa.report.findings.NodeFindings;
import napa.report.findings.Peak;
import napa.report.findings.Ranked;
import napa.report.findings.Region;
import napa.report.findings.StratumEffect;
import napa.report.text.Words;
import napa.shard.Column;
import napa.subjects.Covariate;
import napa.subjects.Participants;

/** The columns of {@code clusters.csv} and {@code regions.csv}. */
public final class AreaSheets {
  private AreaSheets() {}

  public static Sheet<Ranked<DiscoverySet>> clusters(
      Findings findings, List<DiscoverySet> clusters) {
    Domain domain = findings.domain();
    Words words = new Words(findings);
    var sheet = new Sheet<>(Ranked.of(clusters));
    sheet.count("cluster", Ranked::rank);
    if (!domain.seriesNames().isEmpty()) {
      sheet.text("series", row -> findings.seriesName(row.item().peak()));
    }
    sheet.count("sign", row -> !findings.isSigned() ? null : row.item().decreases() > 0 ? -1 : 1);
    sheet.text("direction", row -> findings.isSigned() ? words.direction(row.item()) : null);
    sheet.count("size", row -> row.item().size());
    // Scripts may count the columns, so the extents of numbered vertices stay near the end.
    boolean extentsLast = domain.numberColumn().isPresent();
    if (!extentsLast) {
      extents(findings, sheet, row -> row.item().rows());
    }
    if (domain.dimensions() == 1) {
      sheet.number("from_x", row -> findings.position(row.item().rows()[0], 0));
      sheet.number("to_x", row -> findings.position(row.item().rows()[row.item().size() - 1], 0));
    }
    measures(findings, (name, measure) -> sheet.number(name, measure.compose(Ranked::item)));
    number(findings, sheet, "peak_", row -> row.item().peak());
    if (findings.anatomy().atlas() != null) {
      sheet.text("peak_region", row -> Region.atPeak(row.item()));
      sheet.text(
          "regions",
          row ->
              Region.among(findings, row.item().rows()).stream()
                  .map(region -> Words.share(region, row.item()))
                  .collect(Collectors.joining("; ")));
    }
    if (findings.tested().has(Column.BOUND_STEP)) {
      sheet.count("at_least", row -> findings.atLeast(row.item().rows()).orElse(null));
    }
    if (extentsLast) {
      extents(findings, sheet, row -> row.item().rows());
    }
    if (!domain.isSpatial()) {
      labels(findings, sheet, "peak_", row -> row.item().peak());
    }
    sheet.number("shrunken_effect_size", row -> shrunken(row.item()));
    return sheet;
  }

  public static Sheet<Region> regions(Findings findings, List<Region> regions) {
    var sheet = new Sheet<>(regions);
    if (!findings.domain().seriesNames().isEmpty()) {
      sheet.text("series", region -> findings.domain().seriesNames().get(region.series()));
    }
    sheet.count("index", Region::id);
    sheet.text("region", Region::name);
    sheet.count("tested", Region::tested);
    sheet.count("discoveries", Region::discoveries);
    sheet.count("increases", region -> region.discoveries() - region.decreases());
    sheet.count("decreases", Region::decreases);
    sheet.number("share", region -> (double) region.discoveries() / region.tested());
    extents(findings, sheet, region -> region.found() == null ? new int[0] : region.found().rows());
    measures(
        findings,
        (name, measure) ->
            sheet.number(
                name,
                region -> Optional.ofNullable(region.found()).map(measure).orElse(Double.NaN)));
    if (findings.tested().has(Column.BOUND_STEP)) {
      sheet.count("at_least", region -> findings.atLeast(region.rows()).orElse(null));
    }
    sheet.number(
        "shrunken_effect_size",
        region -> Optional.ofNullable(region.found()).map(AreaSheets::shrunken).orElse(Double.NaN));
    return sheet;
  }

  /** By cluster, and within it the strongest first. */
  public static Sheet<?> peaks(Findings findings, List<DiscoverySet> clusters) {
    var sheet =
        new Sheet<>(
            Peak.all(findings, clusters).stream()
                .sorted(Comparator.comparingInt(Peak::cluster))
                .toList());
    Consumer<Column> add =
        column -> sheet.number(LocationTable.name(column), peak -> peak.get(column));
    sheet.count("cluster", Peak::cluster);
    sheet.count("peak", Peak::rank);
    labels(findings, sheet, "", Peak::row);
    IntStream.range(0, findings.domain().dimensions())
        .forEach(
            axis ->
                sheet.number(Domain.AXES.get(axis), peak -> findings.position(peak.row(), axis)));
    number(findings, sheet, "", Peak::row);
    Stream.concat(Stream.of(STATISTIC, P, Q, EFFECT_SIZE), findings.estimate().stream())
        .filter(findings.tested()::has)
        .forEach(add);
    if (findings.anatomy().atlas() != null) {
      sheet.text("region", peak -> Region.at(findings, peak.row()));
    }
    LocationTable.OF_SIZES.forEach(add);
    add.accept(Column.STANDARD_ERROR);
    for (Interval end : Interval.values()) {
      sheet.number(
          end.key(),
          peak ->
              Interval.isKnown(findings.tested())
                  ? end.at(findings.tested(), peak.row())
                  : Double.NaN);
    }
    sheet.count("n_to_replicate", peak -> peak.unitsToReplicate().orElse(null));
    return sheet;
  }

  /** A row for each subject, and a column for each of the largest clusters. */
  public static Sheet<?> means(Findings findings, Participants who) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    Ranked.of(findings.clusterMeans())
        .forEach(cluster -> columns.put("cluster_" + cluster.rank(), cluster.item()));
    return byScan(who, columns);
  }

  public static Sheet<?> strata(List<StratumEffect> effects) {
    var sheet = new Sheet<>(effects);
    sheet.count("cluster", StratumEffect::cluster);
    sheet.text("stratum", StratumEffect::stratum);
    sheet.count("n", StratumEffect::subjects);
    sheet.number("estimate", StratumEffect::estimate);
    sheet.number("standard_error", StratumEffect::standardError);
    return sheet;
  }

  /** Takes the values of a domain of regions. */
  public static Sheet<?> regionMeans(RowValues values, Participants who) {
    int[][] rows = values.scansByRow();
    Block all = Block.concat(values.scans().collect(tile -> Block.of(tile.withRows(rows))));
    Map<String, double[]> columns = new LinkedHashMap<>();
    for (int i : Vectors.order(all.sites().locations())) {
      columns.put(
          values.tiling().value().domain().describe(all.sites().locations()[i]),
          Vectors.of(rows.length, row -> all.values()[row][i]));
    }
    return byScan(who, columns);
  }

  public static Sheet<?> weights(Participants who) {
    return byScan(who, Map.of("weight", who.units().weights()));
  }

  private static Sheet<?> byScan(Participants who, Map<String, double[]> columns) {
    var sheet = new Sheet<>(IntStream.range(0, who.members().size()).boxed().toList());
    sheet.text("subject", row -> who.members().get(row).id());
    sheet.text("group", row -> who.members().get(row).group());
    columns.forEach((name, values) -> sheet.number(name, row -> values[row]));
    // Only the model's columns tell the scans of a subject apart.
    for (Covariate column : who.hasUnits() ? who.covariates() : List.<Covariate>of()) {
      if (column.kind() == Covariate.Kind.IMAGE
          || Stream.of(sheet.schema().fieldNames()).anyMatch(column.name()::equalsIgnoreCase)) {
        continue;
      }
      if (column.levels().isEmpty()) {
        sheet.number(column.name(), row -> column.values()[row]);
      } else {
        sheet.text(column.name(), row -> column.levels().get((int) column.values()[row]));
      }
    }
    return sheet;
  }

  /** A row for each node, with the number of its edges that were tested and found. */
  public static Sheet<?> nodes(Findings findings, Network network) {
    var sheet = new Sheet<>(NodeFindings.all(findings, network));
    sheet.text("name", own -> own.node().name());
    sheet.text("network", own -> own.node().network());
    IntStream.range(0, network.nodes().get(0).position().length)
        .forEach(axis -> sheet.number(Domain.AXES.get(axis), own -> own.node().position()[axis]));
    sheet.count("tested", NodeFindings::tested);
    sheet.count("discoveries", NodeFindings::discoveries);
    sheet.count(
        "increases", own -> findings.isSigned() ? own.discoveries() - own.decreases() : null);
    sheet.count("decreases", own -> findings.isSigned() ? own.decreases() : null);
    return sheet;
  }

  private static double shrunken(DiscoverySet area) {
    return area.findings().isShrunken() ? area.mean(Column.SHRUNKEN_EFFECT_SIZE) : Double.NaN;
  }

  private static <T> void labels(
      Findings findings, Sheet<T> sheet, String prefix, ToIntFunction<T> row) {
    List<String> columns = findings.domain().labelColumns();
    IntStream.range(0, columns.size())
        .forEach(
            column ->
                sheet.text(
                    prefix + columns.get(column),
                    item ->
                        findings.domain().label(findings.location(row.applyAsInt(item)), column)));
  }

  private static void measures(
      Findings findings, BiConsumer<String, Function<DiscoverySet, Double>> column) {
    for (int axis = 0; axis < findings.domain().dimensions(); axis++) {
      int fixed = axis;
      column.accept("peak_" + Domain.AXES.get(axis), area -> area.position(fixed));
    }
    column.accept("peak_statistic", area -> area.atPeak(STATISTIC));
    column.accept("peak_p", area -> area.atPeak(P));
    column.accept("least_q", area -> area.least(Q));
    boolean known = findings.hasSubjects();
    for (Column averaged :
        !findings.summary().isByGroup()
            ? List.of(Column.ESTIMATE, EFFECT_SIZE)
            : List.of(MEAN_CASE, MEAN_CONTROL, DIFFERENCE, EFFECT_SIZE)) {
      column.accept(LocationTable.name(averaged), area -> known ? area.mean(averaged) : Double.NaN);
    }
    column.accept("peak_effect_size", area -> known ? area.atPeak(EFFECT_SIZE) : Double.NaN);
  }

  private static <T> void number(
      Findings findings, Sheet<T> sheet, String prefix, ToIntFunction<T> row) {
    Domain domain = findings.domain();
    domain
        .numberColumn()
        .ifPresent(
            column ->
                sheet.count(
                    prefix + column.name(),
                    item -> domain.number(findings.location(row.applyAsInt(item)))));
  }

  private static <T> void extents(Findings findings, Sheet<T> sheet, Function<T, int[]> rows) {
    for (PhysicalExtent extent : findings.domain().extents()) {
      sheet.number(extent.column(), item -> extent.of(findings.locations(rows.apply(item))));
    }
  }
}

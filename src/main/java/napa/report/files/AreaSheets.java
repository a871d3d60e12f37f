package napa.report.files;

import static napa.shard.Column.DIFFERENCE;
import static napa.shard.Column.EFFECT_SIZE;
import static napa.shard.Column.MEAN_CASE;
import static napa.shard.Column.MEAN_CONTROL;
import static napa.shard.Column.P;
import static napa.shard.Column.Q;
import static napa.shard.Column.STATISTIC;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import napa.geometry.Domain;
import napa.geometry.Surface;
import napa.geometry.Voxels;
import napa.report.findings.Area;
import napa.report.findings.Findings;
import napa.report.findings.Ranked;
import napa.report.findings.Region;
import napa.report.text.Words;
import napa.shard.Column;

/** The columns of {@code clusters.csv} and {@code regions.csv}. */
public final class AreaSheets {
  private AreaSheets() {}

  public static Sheet<Ranked<Area>> clusters(Findings findings, List<Area> clusters) {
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
    if (domain instanceof Voxels voxels) {
      double volume = Area.volume(voxels);
      sheet.number("volume_mm3", row -> volume * row.item().size());
    }
    if (domain.dimensions() == 1) {
      sheet.number("from_x", row -> findings.position(row.item().rows()[0], 0));
      sheet.number("to_x", row -> findings.position(row.item().rows()[row.item().size() - 1], 0));
    }
    measures(findings, (name, measure) -> sheet.number(name, measure.compose(Ranked::item)));
    if (domain instanceof Surface surface) {
      sheet.count("peak_vertex", row -> surface.vertex(findings.location(row.item().peak())));
    }
    if (findings.anatomy().atlas() != null) {
      sheet.text("peak_region", row -> Region.atPeak(row.item()));
      sheet.text("regions", row -> Words.regions(row.item(), Integer.MAX_VALUE));
    }
    return sheet;
  }

  public static Sheet<Region> regions(Findings findings, List<Region> regions) {
    double volume = Area.volume((Voxels) findings.domain());
    var sheet = new Sheet<>(regions);
    sheet.count("index", Region::id);
    sheet.text("region", Region::name);
    sheet.count("tested", Region::tested);
    sheet.count("discoveries", Region::discoveries);
    sheet.count("increases", region -> region.discoveries() - region.decreases());
    sheet.count("decreases", Region::decreases);
    sheet.number("share", region -> (double) region.discoveries() / region.tested());
    sheet.number("volume_mm3", region -> volume * region.discoveries());
    measures(
        findings,
        (name, measure) ->
            sheet.number(
                name,
                region -> Optional.ofNullable(region.found()).map(measure).orElse(Double.NaN)));
    return sheet;
  }

  private static void measures(
      Findings findings, BiConsumer<String, Function<Area, Double>> column) {
    for (int axis = 0; axis < findings.domain().dimensions(); axis++) {
      int fixed = axis;
      column.accept("peak_" + Domain.AXES.get(axis), area -> area.position(fixed));
    }
    column.accept("peak_statistic", area -> area.atPeak(STATISTIC));
    column.accept("peak_p", area -> area.atPeak(P));
    column.accept("least_q", area -> area.least(Q));
    boolean known = findings.hasGroups();
    for (Column averaged : List.of(MEAN_CASE, MEAN_CONTROL, DIFFERENCE, EFFECT_SIZE)) {
      column.accept(LocationTable.name(averaged), area -> known ? area.mean(averaged) : Double.NaN);
    }
    column.accept("peak_effect_size", area -> known ? area.atPeak(EFFECT_SIZE) : Double.NaN);
  }
}

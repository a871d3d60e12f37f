package napa.report.files;

import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.model.Block;
import napa.pipeline.RowValues;
import napa.subjects.Covariate;
import napa.subjects.Participants;

/** The table of each scan's mean in each region, beside the columns of its model. */
public final class RegionMeans {
  private RegionMeans() {}

  public static Sheet<Integer> of(RowValues values, Participants who) {
    int[][] rows = values.scansByRow();
    Block all = Block.concat(values.scans().collect(tile -> Block.of(tile.withRows(rows))));
    Sheet<Integer> sheet = new Sheet<>(IntStream.range(0, rows.length).boxed().toList());
    sheet.text("subject", row -> who.members().get(row).id());
    sheet.text("group", row -> who.members().get(row).group());
    for (Covariate column : who.covariates()) {
      if (column.kind() == Covariate.Kind.NUMERIC) {
        sheet.number(column.name(), row -> column.values()[row]);
      } else if (column.kind() == Covariate.Kind.CATEGORICAL
          && !column.name().matches("(?i)subject|group")) {
        sheet.text(column.name(), row -> column.levels().get((int) column.values()[row]));
      }
    }
    for (int i : Vectors.order(all.sites().locations())) {
      sheet.number(
          values.tiling().value().domain().describe(all.sites().locations()[i]),
          row -> all.values()[row][i]);
    }
    return sheet;
  }
}

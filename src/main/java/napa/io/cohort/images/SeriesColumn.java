package napa.io.cohort.images;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import napa.error.InputException;
import napa.io.cohort.Labels;
import napa.io.cohort.Scan;
import napa.io.table.listing.SubjectTable;
import napa.options.Option;
import napa.options.Options;

/**
 * Which surface each row of the subjects file belongs to, such as its hemisphere.
 *
 * @param column the one that {@code --series} names; empty without it
 * @param names in order; none without {@code --series}
 */
record SeriesColumn(String column, List<String> names, int[] ofRow) {
  private static final List<String> HEMISPHERE_COLUMNS = List.of("hemi", "hemisphere");

  static final SeriesColumn NONE = new SeriesColumn("", List.of(), new int[1]);

  static SeriesColumn of(SubjectTable table, Options input) {
    List<Scan> rows = table.scans();
    List<String> columns = input.list(Option.SERIES);
    if (columns.isEmpty()) {
      if (input.get(Option.SURFACE).isPresent()) {
        refuseMixedHemispheres(table, rows);
      }
      return new SeriesColumn("", List.of(), new int[rows.size()]);
    }
    if (columns.size() > 1) {
      throw new InputException("--series names one column for surfaces, such as the hemisphere.");
    }
    List<String> cells = table.column(columns.get(0));
    Map<String, String> spellings = new TreeMap<>();
    for (int row = 0; row < cells.size(); row++) {
      if (cells.get(row).isEmpty()) {
        throw new InputException(
            "%s has no value in column '%s'. Say which series the row belongs to."
                .formatted(rows.get(row).origin(), columns.get(0)));
      }
      spellings.merge(
          Labels.key(cells.get(row)), cells.get(row), (a, b) -> a.compareTo(b) > 0 ? a : b);
    }
    List<String> keys = new ArrayList<>(spellings.keySet());
    int[] ofRow = cells.stream().map(Labels::key).mapToInt(keys::indexOf).toArray();
    return new SeriesColumn(columns.get(0), List.copyOf(spellings.values()), ofRow);
  }

  int count() {
    return Math.max(1, names.size());
  }

  /** The cortex that a series' name stands for, such as lh or left, or nothing. */
  String structure(int series) {
    String name = names.isEmpty() ? "" : names.get(series);
    return name.matches("(?i)lh?|left")
        ? "CortexLeft"
        : name.matches("(?i)rh?|right") ? "CortexRight" : "";
  }

  /** Hemispheres have equally many vertices, and would be averaged as repeated scans. */
  private static void refuseMixedHemispheres(SubjectTable table, List<Scan> rows) {
    for (String column : HEMISPHERE_COLUMNS) {
      if (table.has(column)) {
        List<String> cells = table.text(column);
        Map<String, String> sides = new TreeMap<>();
        for (int row = 0; row < rows.size(); row++) {
          String side = Labels.key(cells.get(row));
          String earlier = sides.put(rows.get(row).subject(), side);
          if (earlier != null && !earlier.equals(side)) {
            throw new InputException(
                "%s gives subject %s a second hemisphere. Add --series %s to keep them apart."
                    .formatted(rows.get(row).origin(), rows.get(row).subject(), column));
          }
        }
      }
    }
  }
}

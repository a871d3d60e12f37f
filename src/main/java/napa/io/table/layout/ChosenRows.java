package napa.io.table.layout;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.io.cohort.Labels;
import napa.io.table.dialect.Cursor;
import napa.io.table.dialect.TableHeader;
import napa.options.Options;

/**
 * A layout without the rows whose series or coordinate {@code --where} leaves out.
 *
 * @param wanted by column, the keys of the cells that are kept
 */
record ChosenRows(RowLayout all, Map<Integer, Set<String>> wanted) implements RowLayout {
  static RowLayout of(RowLayout layout, TableHeader header, Options input) {
    Map<Integer, Set<String>> wanted = new HashMap<>();
    input
        .where()
        .forEach(
            (name, values) -> {
              if (layout.placesBy(header, name)) {
                wanted.put(
                    header.require(name),
                    values.stream().map(Labels::key).collect(Collectors.toSet()));
              }
            });
    return wanted.isEmpty() ? layout : new ChosenRows(layout, wanted);
  }

  @Override
  public LocationColumns where() {
    return all.where();
  }

  @Override
  public int dimensions() {
    return all.dimensions();
  }

  @Override
  public IntStream columns() {
    return all.columns();
  }

  @Override
  public void read(Cursor row, RowBlock.Builder block) {
    if (wanted.entrySet().stream()
        .allMatch(one -> one.getValue().contains(Labels.key(row.label(one.getKey()))))) {
      all.read(row, block);
    }
  }

  @Override
  public String noRows() {
    return "has no row that --where keeps. Check the values that it gives.";
  }
}

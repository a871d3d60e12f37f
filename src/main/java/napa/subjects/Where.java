package napa.subjects;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Scan;
import napa.options.Options;

/** The scans that {@code --where} keeps. */
public final class Where {
  private Where() {}

  /** One spelling of each value that a column has in those scans, in order. */
  public static List<String> values(CohortSource source, Options options, String name) {
    SubjectColumn column = SubjectColumn.ofLabel(source, name, options);
    Map<String, String> values =
        new TreeMap<>(column.levelOrder().thenComparing(Comparator.naturalOrder()));
    IntStream.range(0, source.scans().size())
        .filter(of(source, options))
        .forEach(scan -> values.putIfAbsent(column.cell(scan), column.written(scan)));
    if (values.containsKey("")) {
      throw new InputException(
          "%s: some scans have no value in that column. Fill it in, or choose the values with --where %<s=VALUE."
              .formatted(name));
    }
    return List.copyOf(values.values());
  }

  /** A scan needs one of the given values in each of the given columns. */
  public static IntPredicate of(CohortSource source, Options options) {
    List<Scan> scans = source.scans();
    BitSet kept = new BitSet();
    kept.set(0, scans.size());
    options
        .where()
        .forEach(
            (name, values) -> {
              if (source.hasChosenBy(name)) {
                return;
              }
              SubjectColumn column = SubjectColumn.ofLabel(source, name, options);
              List<String> cells = IntStream.range(0, scans.size()).mapToObj(column::cell).toList();
              Set<String> wanted = values.stream().map(column::key).collect(Collectors.toSet());
              for (String value : values) {
                if (!cells.contains(column.key(value))) {
                  throw new InputException(
                      "--where %s=%s matches no row. The column has: %s."
                          .formatted(
                              name,
                              value,
                              Shortlist.of(
                                  cells.stream()
                                      .filter(cell -> !cell.isEmpty())
                                      .distinct()
                                      .sorted()
                                      .toList())));
                }
              }
              IntStream.range(0, scans.size())
                  .filter(scan -> !wanted.contains(cells.get(scan)))
                  .forEach(kept::clear);
            });
    if (kept.isEmpty() && !options.where().isEmpty()) {
      throw new InputException("No row meets all the conditions of --where.");
    }
    return kept::get;
  }
}

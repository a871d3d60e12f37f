package napa.io.table.layout;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.formula.Formula;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.TableHeader;
import napa.io.table.listing.SubjectTable;
import napa.options.Option;
import napa.options.Options;

/**
 * Decides which columns of a table tell a subject's scans apart. Rows that agree in them are
 * averaged.
 */
public final class Occasions {
  private static final Pattern CUSTOMARY =
      Pattern.compile(
          "(?i)(visit|ses|session|scan|run|trial|rep|repeat|replicate|date|age|wave|time_?point|condition)(_?id)?");

  private Occasions() {}

  public static boolean isCustomary(String name) {
    return CUSTOMARY.matcher(name).matches();
  }

  /** Otherwise all of a subject's rows in a group are repeats of one measurement. */
  static boolean areWanted(Options input) {
    return Stream.of(Option.MODEL, Option.WHERE, Option.SCAN_COLUMNS, Option.SCANS_APART)
        .anyMatch(input::has);
  }

  /**
   * The spare columns that the options name, that the subjects file has too, or that are named as
   * occasions are. Where a row is a whole scan, all of them.
   */
  static int[] find(Table table, RowLayout layout, Optional<SubjectTable> subjects, Options input) {
    TableHeader header = table.header();
    input.list(Option.SCAN_COLUMNS).forEach(header::require);
    Set<String> named =
        Stream.of(
                input.get(Option.MODEL).stream().flatMap(Formula::columns),
                input.get(Option.WHERE).orElse(Map.of()).keySet().stream(),
                input.list(Option.SCAN_COLUMNS).stream(),
                subjects.stream().flatMap(file -> file.columnNames().stream()))
            .flatMap(names -> names)
            .map(Cells::nameKey)
            .collect(Collectors.toSet());
    boolean wholeScans =
        layout instanceof WideLayout && layout.where().columns().findAny().isEmpty();
    return IntStream.of(layout.spareColumns(header))
        .filter(column -> areWanted(input) && table.holdsCells(column))
        .filter(
            column ->
                wholeScans
                    || isCustomary(header.name(column))
                    || named.contains(Cells.nameKey(header.name(column))))
        .toArray();
  }
}

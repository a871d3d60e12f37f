package napa.io.table.layout;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.formula.Formula;
import napa.io.cohort.ScanLabels;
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

  /**
   * Whether a subjects file that has this column too means it to choose among a subject's scans.
   */
  public static boolean choosesScans(String name) {
    return isCustomary(name) && !name.matches("(?i)age|date");
  }

  /** A store of version 1 averages all of a subject's rows in a group. */
  static boolean areIgnored(Options input) {
    return input.get(Option.SCANS_APART).equals(Optional.of(false));
  }

  /**
   * The spare columns that the options name, that the subjects file has too, or that name a
   * measure. For a model or a store also those that are named as occasions are or, where a row is a
   * whole scan, all.
   */
  static int[] find(Table table, RowLayout layout, Optional<SubjectTable> subjects, Options input) {
    TableHeader header = table.header();
    input.list(Option.SCAN_COLUMNS).forEach(header::require);
    Set<String> named =
        Stream.of(
                input.get(Option.MODEL).stream().flatMap(Formula::columns),
                input.get(Option.WHERE).orElse(Map.of()).keySet().stream(),
                input.list(Option.SCAN_COLUMNS).stream(),
                input.get(Option.FOR_EACH).stream(),
                input.get(Option.TEST).stream()
                    .flatMap(
                        test ->
                            Stream.concat(
                                Stream.of(test),
                                Stream.of(test.split("\\[.*?]|[:,]", -1)).map(String::strip))),
                subjects.stream().flatMap(file -> file.columnNames().stream()))
            .flatMap(names -> names)
            .map(Cells::nameKey)
            .collect(Collectors.toSet());
    boolean apart = input.has(Option.MODEL) || input.has(Option.SCANS_APART);
    boolean wholeScans =
        layout instanceof WideLayout && layout.where().columns().findAny().isEmpty();
    Predicate<String> telling =
        name ->
            named.contains(Cells.nameKey(name))
                || ScanLabels.namesMeasure(name)
                || (apart && (wholeScans || isCustomary(name)));
    return IntStream.of(layout.spareColumns(header))
        .filter(
            column ->
                !areIgnored(input) && table.holdsCells(column) && telling.test(header.name(column)))
        .toArray();
  }
}

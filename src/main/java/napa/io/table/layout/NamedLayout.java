package napa.io.table.layout;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.formula.Formula;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.Cursor;
import napa.io.table.dialect.TableHeader;
import napa.options.Option;
import napa.options.Options;
import org.apache.commons.lang3.ArrayUtils;

/**
 * One row for each scan, and a column for each region or edge. A location is its column's number.
 */
public record NamedLayout(ScanColumns who, int[] values) implements RowLayout {
  /** FreeSurfer's and ENIGMA's means and totals, which stand among the regions of their tables. */
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?i)([lr]h_?)?(MeanThickness|(White|Pial)SurfArea|BrainSegVol\\w*|SupraTentorialVol\\w*|(Cortex|CerebralWhiteMatter|CorticalWhiteMatter|SubCortGray|TotalGray|Mask|VentricleChoroid)Vol|SurfaceHoles|eTIV|sTIV|EstimatedTotalIntraCranialVol|ICV|[LR]Thickness|[LR]SurfArea|AverageFA|Whole_\\w+)([-_].*)?");

  static boolean isAskedFor(Options input) {
    return input.has(Option.COLUMNS) || input.has(Option.EDGE_SEPARATOR);
  }

  static NamedLayout find(Table table, ScanColumns who, Options input, List<String> warnings) {
    input.refuse(
        "a table with a column for each region or edge",
        Option.VALUE_COLUMN,
        Option.COORDINATES,
        Option.SERIES,
        Option.EDGES);
    TableHeader header = table.header();
    String globs = input.get(Option.COLUMNS).orElse("*");
    String separator = input.get(Option.EDGE_SEPARATOR).orElse("");
    Pattern wanted =
        Pattern.compile(
            Stream.of(globs.split(",", -1))
                .map(
                    glob ->
                        Pattern.quote(Cells.nameKey(glob))
                            .replace("*", "\\E.*\\Q")
                            .replace("?", "\\E.\\Q"))
                .collect(Collectors.joining("|")));
    int[] matching =
        IntStream.range(0, header.names().size())
            .filter(
                column ->
                    column != who.subject()
                        && column != who.group()
                        && !header.name(column).isEmpty())
            .filter(
                column ->
                    header.name(column).contains(separator)
                        && wanted.matcher(Cells.nameKey(header.name(column))).matches())
            .toArray();
    Set<String> spelledOut =
        Stream.of(globs.split(",", -1)).map(Cells::nameKey).collect(Collectors.toSet());
    int[] summaries =
        IntStream.of(matching)
            .filter(
                column ->
                    separator.isEmpty()
                        && SUMMARY.matcher(header.name(column)).matches()
                        && !spelledOut.contains(Cells.nameKey(header.name(column))))
            .toArray();
    boolean leftOut = summaries.length > 0 && summaries.length < matching.length;
    int[] values = leftOut ? ArrayUtils.removeElements(matching, summaries) : matching;
    if (leftOut) {
      warnings.add(
          "%s: not tested, since they are means or totals and no regions: %s. To test one, give its whole name in --columns."
              .formatted(
                  header.table(),
                  Cells.cite(IntStream.of(summaries).mapToObj(header::name).toList())));
    }
    if (values.length == 0) {
      throw header.lacks(
          input.has(Option.COLUMNS)
              ? "that matches " + Cells.cite(globs)
              : "whose name holds " + Cells.cite(separator),
          "In --columns, * stands for any text.");
    }
    Set<String> seen = new HashSet<>();
    for (int column : values) {
      table.requireNumbers(column);
      if (!seen.add(Cells.nameKey(header.name(column)))) {
        throw new InputException(
            "%s: two columns are named %s. Rename or remove one."
                .formatted(header.table(), Cells.cite(header.name(column))));
      }
    }
    Stream.of(
            input.get(Option.MODEL).stream().flatMap(Formula::columns),
            input.list(Option.COVARIATES).stream(),
            input.get(Option.TEST).stream())
        .flatMap(names -> names)
        .filter(name -> seen.contains(Cells.nameKey(name)))
        .findFirst()
        .ifPresent(
            name -> {
              throw new InputException(
                  "%s: the column %s is in the model, but would be tested as a location too. Choose the locations with a narrower --columns."
                      .formatted(header.table(), Cells.cite(name)));
            });
    return new NamedLayout(who, values);
  }

  @Override
  public LocationColumns where() {
    return new LocationColumns(new int[0], new int[0]);
  }

  @Override
  public int dimensions() {
    return 1;
  }

  @Override
  public IntStream columns() {
    return IntStream.concat(who.columns(), IntStream.of(values));
  }

  @Override
  public void read(Cursor row, RowBlock.Builder block) {
    int scan = block.scan(who.read(row), row);
    for (int column : values) {
      block.add(scan, new Location("", column, 0, 0), row.number(column));
    }
  }
}

package napa.io.table.listing;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import napa.io.cohort.Labels;
import napa.io.table.dialect.CsvWriter;
import napa.io.table.dialect.Numbers;

/**
 * One scan's cells in one column, merged in any order. Missing cells do not count.
 *
 * @param examples at most two cells that mean different things
 * @param sum of the cells that are numbers, without rounding
 */
public record ScanCells(List<String> examples, BigDecimal sum, long numbers, long cells)
    implements Serializable {
  public static final ScanCells MISSING = new ScanCells(List.of(), BigDecimal.ZERO, 0, 0);

  /** For a cell that is empty when missing. */
  public static ScanCells of(String cell) {
    if (cell.isEmpty()) {
      return MISSING;
    }
    OptionalDouble number = Numbers.parse(cell).stream().filter(Double::isFinite).findFirst();
    BigDecimal sum = BigDecimal.valueOf(number.orElse(0));
    return new ScanCells(List.of(cell), sum, number.isPresent() ? 1 : 0, 1);
  }

  public ScanCells merge(ScanCells other) {
    return new ScanCells(
        examples.equals(other.examples) ? examples : firstTwo(examples, other.examples),
        sum.add(other.sum),
        numbers + other.numbers,
        cells + other.cells);
  }

  public boolean varies() {
    return examples.size() > 1;
  }

  public boolean isNumeric() {
    return numbers == cells;
  }

  /** The cell that all rows share, or else the mean of their numbers. */
  public String cell() {
    if (!varies()) {
      return examples.isEmpty() ? "" : examples.get(0);
    }
    BigDecimal mean = sum.divide(BigDecimal.valueOf(numbers), MathContext.DECIMAL128);
    return CsvWriter.format(mean.doubleValue());
  }

  private static List<String> firstTwo(List<String> some, List<String> others) {
    List<String> sorted =
        Stream.concat(some.stream(), others.stream())
            .sorted(Comparator.comparing(Labels::key).thenComparing(cell -> cell))
            .toList();
    String first = sorted.get(0);
    return sorted.stream()
        .filter(cell -> !Labels.key(cell).equals(Labels.key(first)))
        .findFirst()
        .map(second -> List.of(first, second))
        .orElse(List.of(first));
  }
}

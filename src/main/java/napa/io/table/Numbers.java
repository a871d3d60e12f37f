package napa.io.table;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import napa.error.InputException;

/**
 * Reads the numbers of one table, with a decimal point or a decimal comma but never both. A mark is
 * always read as decimal; {@link #finish} objects if it may have separated thousands instead.
 */
final class Numbers {
  private static final Pattern INFINITE = Pattern.compile("(?i)[+-]?inf(inity)?");
  private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile("[+-]?\\d{1,3}([.,'’_\\h]\\d{2,3}){0,9}[.,'’_\\h]\\d{3}([.,]\\d*)?");
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#[A-Z/0]+[!?]");
  private static final char MINUS_SIGN = '−';

  private final boolean semicolons;
  private char mark;
  private String firstMarked = "";
  private boolean certain;

  /** Between semicolons a decimal comma is the custom, and elsewhere a decimal point. */
  Numbers(boolean semicolons) {
    this.semicolons = semicolons;
  }

  /** A cell of a number column; NaN when it is missing. */
  double read(String cell, Supplier<String> place) {
    OptionalDouble number = parse(cell);
    if (number.isPresent()) {
      noteMark(cell, place);
      return number.getAsDouble();
    }
    if (Cells.isMissing(cell) || cell.equalsIgnoreCase("-NaN")) {
      return Double.NaN;
    }
    if (INFINITE.matcher(cell).matches()) {
      return cell.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    refuseGrouped(cell, place);
    throw notANumber(cell, place);
  }

  /** A cell that may be a number or a category: empty if missing, a number with a point. */
  String normalise(String cell, Supplier<String> place) {
    if (Cells.isMissing(cell)) {
      return "";
    }
    OptionalDouble number = parse(cell);
    if (number.isEmpty()) {
      refuseGrouped(cell, place);
      if (cell.startsWith("#") && SPREADSHEET_ERROR.matcher(cell).matches()) {
        throw notANumber(cell, place);
      }
      return Cells.asTyped(cell);
    }
    noteMark(cell, place);
    // NumPy writes group 1 as 1.0e+00, whereas 3E4 may well be a name.
    boolean scientific = cell.lastIndexOf('+') > 0 && Double.isFinite(number.getAsDouble());
    return scientific ? CsvWriter.format(number.getAsDouble()) : plain(cell);
  }

  /** Call after the last cell. Refuses, or returns a warning, if no cell settled the mark. */
  List<String> finish() {
    if (mark == 0 || certain || (mark == '.' && !semicolons)) {
      return List.of();
    }
    String doubt = firstMarked + " could have a decimal mark or a thousands separator";
    if (!semicolons) {
      throw new InputException(doubt + ". Save numbers with a decimal point and no separators.");
    }
    return List.of(doubt + ". It was read as a decimal mark, here and in the other rows.");
  }

  /** The value of a decimal numeral with either mark. Java's "1d" and "0x1p3" are not numerals. */
  static OptionalDouble parse(String cell) {
    boolean digits = false;
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c >= '0' && c <= '9') {
        digits = true;
      } else if (".,+-eE".indexOf(c) < 0 && c != MINUS_SIGN) {
        return OptionalDouble.empty();
      }
    }
    try {
      return digits ? OptionalDouble.of(Double.parseDouble(plain(cell))) : OptionalDouble.empty();
    } catch (NumberFormatException e) {
      return OptionalDouble.empty();
    }
  }

  private static String plain(String numeral) {
    return numeral.replace(',', '.').replace(MINUS_SIGN, '-');
  }

  private void noteMark(String numeral, Supplier<String> place) {
    char found = numeral.indexOf('.') >= 0 ? '.' : numeral.indexOf(',') >= 0 ? ',' : 0;
    if (found == 0) {
      return;
    }
    if (mark == 0) {
      mark = found;
      firstMarked = place.get() + ": " + Cells.cite(numeral);
    } else if (found != mark) {
      throw new InputException(
          "%s: %s mixes commas and points with %s. Use one decimal mark and no thousands separators."
              .formatted(place.get(), Cells.cite(numeral), firstMarked));
    }
    certain = certain || !MAYBE_THOUSANDS.matcher(numeral.replace(MINUS_SIGN, '-')).matches();
  }

  private static InputException notANumber(String cell, Supplier<String> place) {
    return new InputException(
        "%s: %s is not a number. Correct it, or write NA if it is missing."
            .formatted(place.get(), Cells.cite(cell)));
  }

  private static void refuseGrouped(String cell, Supplier<String> place) {
    if (GROUPED.matcher(cell).matches()) {
      throw new InputException(
          "%s: %s seems to have thousands separators. Save the numbers without them."
              .formatted(place.get(), Cells.cite(cell)));
    }
  }
}

package napa.io.table.dialect;

import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import napa.error.InputException;
import napa.math.Numerals;

/**
 * Reads the numbers of one table, with a decimal point or a decimal comma but never both. The mark
 * in 1,234 separates thousands if another cell shows that it does. Otherwise it is read as decimal,
 * and {@link #finish} objects if no cell confirms that.
 */
public final class Numbers {
  private static final Pattern INFINITE = Pattern.compile("(?i)[+-]?inf(inity)?");
  private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile("[+-]?\\d{1,3}([.,'’_\\h]\\d{2,3}){0,9}[.,'’_\\h]\\d{3}([.,]\\d*)?");

  /**
   * One separator throughout, before groups of three or India's two, and the other decimal mark.
   */
  private static final Pattern WELL_GROUPED =
      Pattern.compile(
          "([+−-]?[1-9]\\d{0,2}([.,'’\\h])(?:\\d{2,3}\\2){0,9}\\d{3})((?!\\2)[.,]\\d+)?");

  private static final char MINUS_SIGN = '−';

  private final boolean semicolons;
  private char mark;
  private String firstMarked = "";
  private boolean certain;
  private boolean doubted;
  private char thousands;

  /** Between semicolons a decimal comma is the custom, and elsewhere a decimal point. */
  public Numbers(boolean semicolons) {
    this.semicolons = semicolons;
  }

  /** Whether this is the first cell such as 1,234, before any that tells what its mark is. */
  boolean isFirstInDoubt(String cell) {
    boolean first = !certain && !doubted && isInDoubt(cell);
    doubted |= first;
    return first;
  }

  /** Learns from any cell whether a mark separates thousands. True if the cell leaves no doubt. */
  boolean settles(String cell) {
    if (isInDoubt(cell)) {
      return false;
    }
    Matcher grouped = WELL_GROUPED.matcher(cell);
    if (grouped.matches()) {
      thousands = grouped.group(2).charAt(0);
      return true;
    }
    return (cell.contains(".") || cell.contains(",")) && parse(cell).isPresent();
  }

  /** A cell of a number column; NaN when it is missing. */
  public double read(String written, Supplier<String> place) {
    String cell = ungrouped(written, place);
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
  String normalise(String written, Supplier<String> place) {
    String cell = ungrouped(written, place);
    if (Cells.isMissing(cell)) {
      return "";
    }
    OptionalDouble number = parse(cell);
    if (number.isEmpty()) {
      refuseGrouped(cell, place);
      if (Cells.isSpreadsheetError(cell)) {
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
  public List<String> finish() {
    if (mark == 0 || certain || (mark == '.' && !semicolons)) {
      return List.of();
    }
    String doubt = firstMarked + " could have a decimal mark or a thousands separator";
    if (!semicolons) {
      throw new InputException(doubt + ". Save numbers with a decimal point and no separators.");
    }
    return List.of(doubt + ". It was read as a decimal mark, here and in the other rows.");
  }

  /** The value of a decimal numeral with either mark. */
  public static OptionalDouble parse(String cell) {
    return Numerals.parse(plain(cell));
  }

  public static boolean isNumeral(String cell) {
    return parse(cell).isPresent() || WELL_GROUPED.matcher(cell).matches();
  }

  private static boolean isInDoubt(String cell) {
    return cell.length() <= 8 && MAYBE_THOUSANDS.matcher(cell.replace(MINUS_SIGN, '-')).matches();
  }

  /** The cell without its thousands separators. A comma among them makes the point decimal. */
  private String ungrouped(String cell, Supplier<String> place) {
    if (thousands == 0 && separators(cell) < 2) {
      return cell;
    }
    Matcher grouped = WELL_GROUPED.matcher(cell);
    if (!grouped.matches() || (isInDoubt(cell) && cell.indexOf(thousands) < 0)) {
      return cell;
    }
    thousands = grouped.group(2).charAt(0);
    if (thousands == ',' || thousands == '.') {
      noteMark(thousands == ',' ? '.' : ',', cell, place);
    }
    certain |= thousands == ',' || thousands == '.' || grouped.group(3) != null;
    return grouped.group(1).replace(grouped.group(2), "") + Objects.toString(grouped.group(3), "");
  }

  /**
   * Counts separators, so that most cells need no regular expression. What cannot be a decimal mark
   * counts twice.
   */
  private static int separators(String cell) {
    int count = 0;
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      count += c == '.' || c == ',' ? 1 : c == ' ' || c == '\'' || c > 127 ? 2 : 0;
    }
    return count;
  }

  private static String plain(String numeral) {
    return numeral.replace(',', '.').replace(MINUS_SIGN, '-');
  }

  private void noteMark(String numeral, Supplier<String> place) {
    char found = numeral.indexOf('.') >= 0 ? '.' : numeral.indexOf(',') >= 0 ? ',' : 0;
    if (found != 0) {
      noteMark(found, numeral, place);
      certain = certain || !isInDoubt(numeral);
    }
  }

  private void noteMark(char found, String numeral, Supplier<String> place) {
    if (mark == 0) {
      mark = found;
      firstMarked = place.get() + ": " + Cells.cite(numeral);
    } else if (found != mark) {
      throw new InputException(
          "%s: %s mixes commas and points with %s. Use one decimal mark throughout."
              .formatted(place.get(), Cells.cite(numeral), firstMarked));
    }
  }

  private static InputException notANumber(String cell, Supplier<String> place) {
    return new InputException(
        "%s: %s is not a number. Correct it, or write NA if it is missing."
            .formatted(place.get(), Cells.cite(cell)));
  }

  private static void refuseGrouped(String cell, Supplier<String> place) {
    if (GROUPED.matcher(cell).matches()) {
      throw new InputException(
          "%s: %s seems to have thousands separators, but of mixed kinds. Save the numbers without them."
              .formatted(place.get(), Cells.cite(cell)));
    }
  }
}

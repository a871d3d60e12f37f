package napa.io.table.dialect;

import java.text.Normalizer;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import napa.error.InputException;
import napa.error.Shortlist;

/** What all cells have in common: trimming, the spellings of "missing", and how messages cite. */
public final class Cells {
  private static final List<String> MISSING = List.of("", "NA", "N/A", "NaN", "#N/A", "<NA>");
  private static final Pattern SPACE = Pattern.compile("\\p{Zs}");
  private static final int LONGEST_CITED = 60;
  private static final int MOST_LISTED = 20;

  private Cells() {}

  /** Removes what cannot be seen at either end, no-break spaces and byte-order marks included. */
  public static String trim(CharSequence cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isInvisible(cell.charAt(from))) {
      from++;
    }
    while (from < to && isInvisible(cell.charAt(to - 1))) {
      to--;
    }
    return cell.subSequence(from, to).toString();
  }

  /** Whether a row that begins so is commented out. A spreadsheet's #N/A and #REF! are cells. */
  static boolean startsComment(String cell) {
    return cell.startsWith("#") && !isMissing(cell) && !isSpreadsheetError(cell);
  }

  static boolean isSpreadsheetError(String cell) {
    return cell.startsWith("#") && cell.matches("#[A-Z/0]+[!?]");
  }

  public static boolean isMissing(String cell) {
    for (String spelling : MISSING) {
      if (spelling.equalsIgnoreCase(cell)) {
        return true;
      }
    }
    return false;
  }

  /** The refusal of a missing cell that its row cannot do without. */
  public static InputException missing(String place, String cell) {
    String cause = cell.isEmpty() ? "the cell is empty" : cite(cell) + " counts as missing";
    return new InputException(
        place + ": " + cause + ", but every row needs one. Fill it in or remove the row.");
  }

  /** Equal for column names that differ only in case, in surrounding space or in Unicode form. */
  public static String nameKey(String name) {
    return asTyped(trim(name)).toLowerCase(Locale.ROOT);
  }

  /** Accents and spaces as keyboards type them, whichever way the file stores them. */
  public static String asTyped(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) > Byte.MAX_VALUE) {
        return SPACE.matcher(Normalizer.normalize(cell, Normalizer.Form.NFC)).replaceAll(" ");
      }
    }
    return cell;
  }

  /** The earlier of two spellings in the alphabet: a choice that row order cannot change. */
  public static String firstSpelling(String one, String other) {
    return one.compareTo(other) <= 0 ? one : other;
  }

  public static String cite(String cell) {
    String shown = cell.length() > LONGEST_CITED ? cell.substring(0, LONGEST_CITED) + "..." : cell;
    return "'" + shown.replaceAll("\\p{Cc}", " ") + "'";
  }

  public static String cite(Collection<String> cells) {
    return list(cells.stream().map(Cells::cite).toList());
  }

  public static String list(Collection<String> items) {
    return Shortlist.of(items, MOST_LISTED);
  }

  private static boolean isInvisible(char c) {
    return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == 0x200B || c == 0xFEFF));
  }
}

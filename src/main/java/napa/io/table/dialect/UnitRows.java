package napa.io.table.dialect;

import java.util.List;
import java.util.regex.Pattern;

/** Recognises a row of units under a header. */
final class UnitRows {
  private static final Pattern UNIT =
      Pattern.compile(
          "(?iu)[(\\[].+[)\\]]|%|°c?|a\\.?u\\.?|(years?|yrs?|y|months?|weeks?|days?|hours?|h|min|sec"
              + "|points?|pts|score|count|ratio|voxels?|index|unitless|deg|bpm|mmhg|cc"
              + "|[kcdmµμun]?(m|g|l|s|v|hz|mol|t))(\\^?[23²³])?(/.+)?");

  private UnitRows() {}

  /**
   * Whether the first of some rows holds no number and no label that recurs below it, and names the
   * unit of a column of numbers. Any word will do if the other columns are left empty.
   */
  static boolean headRows(List<List<String>> rows) {
    if (rows.size() < 3) {
      return false;
    }
    List<String> first = rows.get(0);
    int dashes = 0;
    boolean known = false;
    boolean anyOverNumbers = false;
    boolean allOverNumbers = true;
    for (int column = 0; column < first.size(); column++) {
      String cell = first.get(column);
      if (cell.equals("-")) {
        dashes++;
      }
      if (Cells.isMissing(cell) || cell.equals("-")) {
        continue;
      }
      int at = column;
      List<String> below =
          rows.stream().skip(1).filter(row -> row.size() > at).map(row -> row.get(at)).toList();
      if (Numbers.isNumeral(cell) || below.contains(cell)) {
        return false;
      }
      boolean overNumbers = 2 * below.stream().filter(Numbers::isNumeral).count() > below.size();
      known |= overNumbers && UNIT.matcher(cell).matches();
      anyOverNumbers |= overNumbers;
      allOverNumbers &= overNumbers;
    }
    // A dash says that a column has no unit.
    boolean nameless = Cells.isMissing(first.get(0)) || first.get(0).equals("-");
    return known || (nameless && allOverNumbers && (anyOverNumbers || dashes > 0));
  }
}

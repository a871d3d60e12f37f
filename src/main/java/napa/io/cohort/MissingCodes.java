package napa.io.cohort;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The spellings of a missing cell in the subjects' columns, beyond those of every table.
 *
 * @param codes the keys of those that {@code --missing-codes} adds
 * @param literal whether it says {@code none}: every number and every category stands as written
 */
public record MissingCodes(Set<String> codes, boolean literal) {
  private static final Pattern BLANK =
      Pattern.compile(
          "(?i)[-‐–—.?_*/]+|unknown|unk|missing|null|n\\.[ad]\\.?|not (available|known|applicable|recorded)");

  /** These can be categories, such as no medication, but not among numbers. */
  private static final Pattern NO_NUMBER = Pattern.compile("(?i)none|nil|nd|n/d|x|tbd|refused");

  public static MissingCodes of(List<String> given) {
    Set<String> keys =
        given.stream().map(Labels::key).collect(Collectors.toCollection(TreeSet::new));
    boolean literal = keys.remove("none");
    return new MissingCodes(keys, literal);
  }

  /** A column without the user's codes. */
  public List<String> withoutCodes(List<String> cells) {
    return cells.stream().map(cell -> codes.contains(Labels.key(cell)) ? "" : cell).toList();
  }

  /**
   * A column in which every missing cell is empty.
   *
   * @param isQuantity whether a cell is a number or a date
   */
  public List<String> blanked(List<String> column, Predicate<String> isQuantity) {
    List<String> cells = withoutCodes(column);
    Predicate<String> blank = BLANK.asMatchPredicate();
    Predicate<String> wordy = blank.or(NO_NUMBER.asMatchPredicate());
    boolean quantities =
        cells.stream().anyMatch(isQuantity)
            && cells.stream().allMatch(isQuantity.or(wordy).or(String::isEmpty));
    // In a column that has "+", "-" is a negative result and not a missing one.
    Predicate<String> missing = quantities ? wordy : blank.and(cell -> !literal);
    boolean signs = cells.contains("+");
    return cells.stream()
        .map(cell -> missing.test(cell) && !(signs && cell.matches("[-–]")) ? "" : cell)
        .toList();
  }
}

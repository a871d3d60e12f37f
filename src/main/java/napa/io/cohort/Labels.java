package napa.io.cohort;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.Locale;
import java.util.regex.Pattern;
import napa.math.Numerals;

/** Compares group labels and categories as people mean them. Subject ids are never compared so. */
public final class Labels {
  private static final Pattern NUMBER = Pattern.compile("[+-]?\\d{1,30}(\\.\\d{0,30})?");

  /** Numbers by their size, and then words by the alphabet. */
  public static final Comparator<String> ORDER =
      Comparator.comparingDouble(
              (String label) -> Numerals.parse(label.strip()).orElse(Double.POSITIVE_INFINITY))
          .thenComparing(Labels::key);

  private Labels() {}

  /** Also equal for labels that differ by a closing stop, a leading #, or the width of Unicode. */
  public static String likeness(String label) {
    return key(
        Normalizer.normalize(label, Normalizer.Form.NFKC)
            .replaceFirst("^#(?=\\p{L})", "")
            .replaceFirst("(?<=[\\p{L}\\d])[.。]$", ""));
  }

  /** Equal for labels that differ only in case, in surrounding space, or as 1 and 1.0 do. */
  public static String key(String label) {
    String trimmed = label.strip();
    return NUMBER.matcher(trimmed).matches()
        ? new BigDecimal(trimmed).stripTrailingZeros().toPlainString()
        : trimmed.toLowerCase(Locale.ROOT);
  }
}

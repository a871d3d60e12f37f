package napa.io.cohort;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Pattern;

/** Compares group labels and categories as people mean them. Subject ids are never compared so. */
public final class Labels {
  private static final Pattern NUMBER = Pattern.compile("[+-]?\\d{1,30}(\\.\\d{0,30})?");

  private Labels() {}

  /** Equal for labels that differ only in case, in surrounding space, or as 1 and 1.0 do. */
  public static String key(String label) {
    String trimmed = label.strip();
    return NUMBER.matcher(trimmed).matches()
        ? new BigDecimal(trimmed).stripTrailingZeros().toPlainString()
        : trimmed.toLowerCase(Locale.ROOT);
  }
}

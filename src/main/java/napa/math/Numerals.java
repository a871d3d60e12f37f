package napa.math;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.OptionalDouble;

/** Numbers as text: the one grammar by which they are read, and the forms that readers see. */
public final class Numerals {
  private Numerals() {}

  /** A decimal numeral with a point, and perhaps an exponent. Java's "1d" and "0x1p3" are none. */
  public static OptionalDouble parse(String text) {
    boolean digits = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9') {
        digits = true;
      } else if (".+-eE".indexOf(c) < 0) {
        return OptionalDouble.empty();
      }
    }
    try {
      return digits ? OptionalDouble.of(Double.parseDouble(text)) : OptionalDouble.empty();
    } catch (NumberFormatException e) {
      return OptionalDouble.empty();
    }
  }

  /** A value without the noise of its arithmetic. */
  public static String label(double value) {
    BigDecimal round = new BigDecimal(value).round(new MathContext(12)).stripTrailingZeros();
    String plain = round.toPlainString();
    boolean shorter = plain.length() > 7 && round.toString().length() + 1 < plain.length();
    return (shorter ? round.toString().replace('E', 'e') : plain).replace('-', '−');
  }

  /** To some significant digits, without trailing zeros. */
  public static String brief(double value, int digits) {
    return Double.isFinite(value)
        ? label(new BigDecimal(value).round(new MathContext(digits)).doubleValue())
        : fixed(value);
  }

  /** To two decimals. */
  public static String fixed(double value) {
    return String.format(Locale.ROOT, "%.2f", value).replace("Infinity", "∞").replace('-', '−');
  }

  public static String probability(double p) {
    String text =
        p < 1e-300 ? "<1e-300" : String.format(Locale.ROOT, p < 0.001 ? "%.1e" : "%.3f", p);
    return text.replace("e-0", "e-").replace('-', '−');
  }

  /** Such as "40 s" or "12 minutes". */
  public static String duration(double seconds) {
    return seconds < 99 ? (1 + (long) seconds) + " s" : Math.round(seconds / 60) + " minutes";
  }
}

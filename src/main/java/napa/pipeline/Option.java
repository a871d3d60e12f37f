package napa.pipeline;

import java.math.BigDecimal;
import java.util.function.DoublePredicate;
import napa.error.InputException;
import napa.method.Alternative;
import napa.method.Kernel;
import napa.method.Method;
import napa.method.Names;

/** The options of an analysis, under the names that the command line and {@code run.conf} use. */
public enum Option {
  CASE,
  CONTROL,
  METHOD,
  COMPARE,
  ALPHA,
  ALTERNATIVE,
  SEED,
  PERMUTATIONS,
  COVARIATES,
  CATEGORICAL,
  STRATA,
  PAIRED,
  MISSING,
  MISSING_CODES,
  ZERO_IS_MISSING,
  SPATIAL_BANDWIDTH,
  AUXILIARY_BANDWIDTH,
  TAU,
  KERNEL,
  TILE_SIZE,
  ATLAS,
  ATLAS_LABELS,
  BACKGROUND;

  /** What to do where values are missing, besides leaving a subject out only there. */
  public enum Missing {
    DROP_SUBJECT,
    DROP_LOCATION
  }

  private enum Switch {
    TRUE,
    FALSE
  }

  public String flag() {
    return "--" + Names.of(this);
  }

  public boolean isSwitch() {
    return this == COMPARE || this == PAIRED || this == ZERO_IS_MISSING;
  }

  public boolean isPath() {
    return this == ATLAS || this == ATLAS_LABELS || this == BACKGROUND;
  }

  /**
   * The value in its usual spelling, or a refusal that names the option, the value and the rule.
   */
  String checked(String value) {
    if (value.isBlank()) {
      throw new InputException(flag() + " is empty.");
    }
    return switch (this) {
      case METHOD -> Names.of(Names.parse(flag(), value, Method.values()));
      case ALTERNATIVE -> Names.of(Names.parse(flag(), value, Alternative.values()));
      case KERNEL -> Names.of(Names.parse(flag(), value, Kernel.values()));
      case MISSING -> Names.of(Names.parse(flag(), value, Missing.values()));
      case COMPARE, PAIRED, ZERO_IS_MISSING ->
          Names.of(Names.parse(flag(), value, Switch.values()));
      case ALPHA, TAU -> number(flag(), value, x -> x > 0 && x < 1, "a number above 0 and below 1");
      case SPATIAL_BANDWIDTH, AUXILIARY_BANDWIDTH ->
          number(flag(), value, x -> x > 0, "a number above 0");
      case SEED -> Long.toString(whole(flag(), value, Long.MIN_VALUE, Long.MAX_VALUE));
      case PERMUTATIONS -> Long.toString(whole(flag(), value, 0, Options.MOST_SHUFFLES));
      case TILE_SIZE -> Long.toString(whole(flag(), value, 1, 1 << 24));
      case CASE, CONTROL, COVARIATES, CATEGORICAL, STRATA, MISSING_CODES -> value.strip();
      case ATLAS, ATLAS_LABELS, BACKGROUND -> value;
    };
  }

  /** Checks a finite decimal number. */
  public static String number(String flag, String value, DoublePredicate allowed, String rule) {
    try {
      double number = new BigDecimal(value.strip()).doubleValue();
      if (Double.isFinite(number) && allowed.test(number)) {
        return value.strip();
      }
    } catch (NumberFormatException e) {
      throw refusal(flag, value, rule);
    }
    throw refusal(flag, value, rule);
  }

  /** Reads a whole number within limits. */
  public static long whole(String flag, String value, long least, long most) {
    String rule =
        least == Long.MIN_VALUE ? "a whole number" : "a whole number from " + least + " to " + most;
    long number;
    try {
      number = Long.parseLong(value.strip());
    } catch (NumberFormatException e) {
      throw refusal(flag, value, rule);
    }
    if (number < least || number > most) {
      throw refusal(flag, value, rule);
    }
    return number;
  }

  private static InputException refusal(String flag, String value, String rule) {
    return new InputException(flag + " is '" + value + "', but must be " + rule + ".");
  }
}

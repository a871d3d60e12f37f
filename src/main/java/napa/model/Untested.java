package napa.model;

import java.util.Locale;

/** Why a location is not tested. */
public enum Untested {
  TOO_FEW_VALUES("fewer than three values, or than half of the subjects, in a group"),
  CONSTANT("the values do not vary within the groups"),
  MISSING("a value is missing"),
  CONFOUNDED("the covariates determine the group among the subjects with a value");

  private final String description;

  Untested(String description) {
    this.description = description;
  }

  /** The name in {@code summary.json}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String description() {
    return description;
  }

  /** The rule for one group: at least three values, and at least half of its subjects. */
  static boolean isEnough(double values, int subjects) {
    return values >= 3 && 2 * values >= subjects;
  }
}

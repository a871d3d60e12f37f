package napa.model;

import java.util.Locale;

/** Why a location is not tested. */
public enum Untested {
  TOO_FEW_VALUES("a group has fewer than three values, or too small a share of its subjects"),
  CONSTANT("the values do not vary within the groups"),
  MISSING("a value is missing"),
  CONFOUNDED("the covariates determine the group among the subjects with a value"),
  EXACT_FIT("the effect explains the values exactly, which leaves no noise to test it against");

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
}

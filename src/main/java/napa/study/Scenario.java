package napa.study;

import java.util.List;
import napa.options.Options;

/**
 * A named model.
 *
 * @param suite the name under which it runs with others of its kind
 * @param options those that belong to it, whatever the user gives
 */
record Scenario(String name, String suite, Recipe model, Options options) implements Replicable {

  Scenario(String name, String suite, Recipe model) {
    this(name, suite, model, Options.DEFAULTS);
  }

  /**
   * The paper's series compare its own methods; calibrated meets their ends in the suite "signal".
   */
  @Override
  public List<Scorecard> replicate(ReplicatePlan plan, int number) {
    return Simulation.replicate(
        this, suite.equals(Scenarios.PAPER) ? plan.ofThePaper() : plan, number);
  }

  boolean isNull() {
    return name.endsWith("null");
  }

  /** A design, and the same without signal. */
  static List<Scenario> withNull(String name, Recipe model) {
    return List.of(
        new Scenario(name, "designs", model),
        new Scenario(name + "-null", "designs", model.withoutSignal()));
  }
}

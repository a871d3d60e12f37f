package napa.study;

import java.io.Serializable;
import java.util.List;

/**
 * A named model.
 *
 * @param suite the name under which it runs with others of its kind
 * @param bandwidthFactor multiplies the bandwidths that the methods choose
 */
record Scenario(String name, String suite, Recipe model, double bandwidthFactor)
    implements Serializable {

  Scenario(String name, String suite, Recipe model) {
    this(name, suite, model, 1);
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

package napa.study;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How a synthetic cohort is drawn. The first group is the case group, unless the test is {@code
 * linear}.
 */
record Recipe(
    SyntheticSpace region,
    Signal signal,
    Noise noise,
    int cases,
    int controls,
    Complication complication,
    LinearDraw.@Nullable Kind linear)
    implements Serializable {

  /** What a study design has to deal with. */
  enum Complication {
    NONE,
    /** Age differs between the groups by one standard deviation, and changes the values. */
    CONFOUNDER,
    /** Four sites with their own offsets and noise, of which 20% to 80% are cases. */
    SITES,
    /** Every subject is in both groups, with a level of its own at each location. */
    PAIRS,
    /** Each scan is exp(0.4·n) times as noisy, for a normal n, and its effect as much larger. */
    QUALITY,
    /** Equally noisy scans are given the weights exp(1.5·n), for a normal n. */
    UNEVEN_WEIGHTS,
    /** The confounder, with a twentieth of the values missing at random. */
    CONFOUNDER_AND_GAPS,
    /** A tenth of the values are missing at random. */
    GAPS
  }

  Recipe(
      SyntheticSpace region,
      Signal signal,
      Noise noise,
      int cases,
      int controls,
      Complication complication) {
    this(region, signal, noise, cases, controls, complication, null);
  }

  Recipe with(Signal other) {
    return new Recipe(region, other, noise, cases, controls, complication, linear);
  }

  Recipe with(Noise other) {
    return new Recipe(region, signal, other, cases, controls, complication, linear);
  }

  Recipe with(SyntheticSpace other) {
    return new Recipe(other, signal, noise, cases, controls, complication, linear);
  }

  Recipe with(Complication other) {
    return new Recipe(region, signal, noise, cases, controls, other, linear);
  }

  Recipe with(LinearDraw.Kind other) {
    return new Recipe(region, signal, noise, cases, controls, complication, other);
  }

  Recipe withSizes(int first, int second) {
    return new Recipe(region, signal, noise, first, second, complication, linear);
  }

  Recipe withoutSignal() {
    return with(Signal.Mixture.of(Field.constant(0), 0));
  }
}

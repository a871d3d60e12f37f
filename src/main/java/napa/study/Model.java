package napa.study;

import java.io.Serializable;

/** How a synthetic cohort is drawn. The first group is the case group. */
record Model(
    Region region, Signal signal, Noise noise, int cases, int controls, Complication complication)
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
    /** A tenth of the values are missing at random. */
    GAPS
  }

  Model with(Signal other) {
    return new Model(region, other, noise, cases, controls, complication);
  }

  Model with(Noise other) {
    return new Model(region, signal, other, cases, controls, complication);
  }

  Model with(Region other) {
    return new Model(other, signal, noise, cases, controls, complication);
  }

  Model with(Complication other) {
    return new Model(region, signal, noise, cases, controls, other);
  }

  Model withSizes(int first, int second) {
    return new Model(region, signal, noise, first, second, complication);
  }

  Model withoutSignal() {
    return with(Signal.Mixture.of(Field.constant(0), 0));
  }
}

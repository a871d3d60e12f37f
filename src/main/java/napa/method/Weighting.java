package napa.method;

/** The ways in which {@code calibrated} can weight p-values. A tie goes to the earlier one. */
enum Weighting {
  /** No weights, which is BH. */
  FLAT,
  /** From the hits at locations with a similar U. */
  AUXILIARY,
  /** From the hits that are close in both space and U. */
  JOINT,
  /** The joint weight, raised where the closest neighbours point the same way. */
  LOCAL;

  static final int COUNT = values().length;
}

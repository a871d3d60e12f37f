package napa.geometry;

import java.io.Serializable;

/**
 * What an image's header says of the space that it lies in. Maps repeat it.
 *
 * @param sformCode NIfTI's code for the kind of space, such as 4 for MNI
 */
public record Template(Unit unit, int sformCode, int qformCode) implements Serializable {
  /** Aligned to something, in units that are taken for millimetres. */
  public static final Template UNKNOWN = new Template(Unit.UNKNOWN, 2, 2);

  /** In the order of NIfTI's codes. */
  public enum Unit {
    UNKNOWN(1),
    METRE(1000),
    MILLIMETRE(1),
    MICRON(0.001);

    public final double millimetres;

    Unit(double millimetres) {
      this.millimetres = millimetres;
    }
  }
}

package napa.method;

import java.io.Serializable;
import napa.math.Vectors;

/** One labelling's hits, and all locations, by knot of U. Those of patches add up. */
record HitTotals(double[] up, double[] down, double[] all) implements Serializable {

  HitTotals plus(HitTotals other) {
    return new HitTotals(
        Vectors.of(up.length, knot -> up[knot] + other.up[knot]),
        Vectors.of(up.length, knot -> down[knot] + other.down[knot]),
        Vectors.of(up.length, knot -> all[knot] + other.all[knot]));
  }
}

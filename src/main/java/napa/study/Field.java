package napa.study;

import java.io.Serializable;
import napa.geometry.Domain;
import napa.math.Vectors;

/** A number at every point in space. */
@FunctionalInterface
public interface Field extends Serializable {
  double at(double x, double y, double z);

  static Field constant(double value) {
    return (x, y, z) -> value;
  }

  /** This field, but {@code value} in a box, given by the inclusive bounds of its first axes. */
  default Field withBox(double value, double... bounds) {
    return (x, y, z) -> {
      double[] point = {x, y, z};
      for (int axis = 0; 2 * axis < bounds.length; axis++) {
        if (point[axis] < bounds[2 * axis] || point[axis] > bounds[2 * axis + 1]) {
          return at(x, y, z);
        }
      }
      return value;
    };
  }

  default Field withBall(double value, double radius, double cx, double cy, double cz) {
    return (x, y, z) ->
        (x - cx) * (x - cx) + (y - cy) * (y - cy) + (z - cz) * (z - cz) <= radius * radius
            ? value
            : at(x, y, z);
  }

  default double[] over(Domain domain) {
    return Vectors.of(
        domain.size(),
        i -> at(domain.position(i, 0), domain.position(i, 1), domain.position(i, 2)));
  }
}

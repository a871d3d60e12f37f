package napa.options;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Grid;
import napa.math.Numerals;

/** Some slices across one axis of the world, by their coordinates in millimetres. */
public record Planes(int axis, List<Double> positions) {
  private static final int MOST = 30;

  static Planes parse(String flag, String text) {
    String[] sides = text.replace('−', '-').strip().toLowerCase(Locale.ROOT).split("\\s*=", -1);
    List<OptionalDouble> numbers =
        Parser.LIST.parse(flag, sides[sides.length - 1]).stream().map(Numerals::parse).toList();
    if (sides.length != 2
        || !Domain.AXES.contains(sides[0])
        || numbers.isEmpty()
        || numbers.size() > MOST
        || numbers.contains(OptionalDouble.empty())) {
      throw Parser.refusal(
          flag,
          text,
          "an axis and up to %d millimetres along it, such as z=-12,0,12".formatted(MOST));
    }
    return new Planes(
        Domain.AXES.indexOf(sides[0]), numbers.stream().map(OptionalDouble::getAsDouble).toList());
  }

  /** The index of the nearest slice of a grid to each position. One beyond the grid is refused. */
  public List<Integer> indicesIn(Grid grid) {
    int stored = grid.voxelAxes()[axis];
    int count = grid.shape()[stored];
    double step = grid.affine()[axis][stored];
    double first = grid.centreOfSlice(axis, 0);
    List<Integer> indices = new ArrayList<>();
    for (double position : positions) {
      double index =
          step > 0
              ? Math.floor((position - first) / step + 0.5)
              : Math.ceil((position - first) / step - 0.5);
      if (!(index >= 0 && index < count)) {
        double last = first + step * (count - 1);
        throw new InputException(
            "--slices asks for %s = %s, but the images reach only from %s to %s mm."
                .formatted(
                    Domain.AXES.get(axis),
                    Numerals.brief(position, 6),
                    Numerals.brief(Math.min(first, last), 4),
                    Numerals.brief(Math.max(first, last), 4)));
      }
      indices.add((int) index);
    }
    return indices;
  }
}

package napa.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Links the points of one series that lie within 1.5 typical steps. They are sorted into cells so
 * small that all points of a cell are within reach of each other, which keeps dense clumps cheap.
 */
final class NearbyPoints {
  /** In steps, with a little to spare for rounding. */
  static final double REACH = 1.5 * (1 + 1e-9);

  private final double[][] coordinates;
  private final double[] steps;
  private final Components components;
  private final Map<Cell, List<Integer>> cells = new HashMap<>();

  private record Cell(int sign, long x, long y, long z) {
    @Override
    public int hashCode() {
      return Long.hashCode(((x * 1_000_003 + y) * 998_244_353 + z) * 3 + sign);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Cell c && c.sign == sign && c.x == x && c.y == y && c.z == z;
    }
  }

  private NearbyPoints(double[][] coordinates, double[] steps, Components components) {
    this.coordinates = coordinates;
    this.steps = steps;
    this.components = components;
  }

  /**
   * Links the discoveries among some rows.
   *
   * @param coordinates by axis, then row
   */
  static void link(double[][] coordinates, double[] steps, int[] rows, Components components) {
    NearbyPoints points = new NearbyPoints(coordinates, steps, components);
    for (int row : rows) {
      points.add(row);
    }
    points.cells.forEach(points::linkAround);
  }

  private void add(int row) {
    Cell cell = new Cell(components.sign(row), index(row, 0), index(row, 1), index(row, 2));
    List<Integer> members = cells.computeIfAbsent(cell, empty -> new ArrayList<>(1));
    members.add(row);
    components.link(row, members.get(0));
  }

  private long index(int row, int axis) {
    double side = REACH / Math.sqrt(steps.length);
    return axis < steps.length ? (long) Math.floor(coordinates[axis][row] / steps[axis] / side) : 0;
  }

  /** Looks at half of the cells around; the others look back. */
  private void linkAround(Cell cell, List<Integer> members) {
    int deep = steps.length == 3 ? 2 : 0;
    for (int x = 0; x <= 2; x++) {
      for (int y = x == 0 ? 0 : -2; y <= 2; y++) {
        for (int z = x == 0 && y == 0 ? 1 : -deep; z <= deep; z++) {
          List<Integer> others = cells.get(new Cell(cell.sign, cell.x + x, cell.y + y, cell.z + z));
          if (others != null && components.root(members.get(0)) != components.root(others.get(0))) {
            linkFirstPair(members, others);
          }
        }
      }
    }
  }

  private void linkFirstPair(List<Integer> members, List<Integer> others) {
    for (int row : members) {
      for (int other : others) {
        double squares = 0;
        for (int axis = 0; axis < steps.length; axis++) {
          double apart = (coordinates[axis][row] - coordinates[axis][other]) / steps[axis];
          squares += apart * apart;
        }
        if (squares <= REACH * REACH) {
          components.link(row, other);
          return;
        }
      }
    }
  }
}

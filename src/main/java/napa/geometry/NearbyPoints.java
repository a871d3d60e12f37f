package napa.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.math.Groups;
import napa.math.Vectors;

/**
 * The points of one series that lie within 1.5 typical steps. They are sorted into cells so small
 * that all points of a cell are within reach of each other, which keeps dense clumps cheap.
 */
record NearbyPoints(Domain domain) implements Neighbours {
  /** In steps, with a little to spare for rounding. */
  private static final double REACH = 1.5 * (1 + 1e-9);

  private record Cell(long x, long y, long z) {
    @Override
    public int hashCode() {
      return Long.hashCode((x * 1_000_003 + y) * 998_244_353 + z);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Cell c && c.x == x && c.y == y && c.z == z;
    }
  }

  @Override
  public String rule() {
    return domain.dimensions() == 1 ? "consecutive positions" : "points within 1.5 typical steps";
  }

  @Override
  public void link(int[] locations, Links links) {
    var whole = Groups.of(IntStream.range(0, domain.size()).toArray(), domain::series);
    double[][] inSteps = new double[3][locations.length];
    Groups.of(
            IntStream.range(0, locations.length).toArray(),
            place -> domain.series(locations[place]))
        .forEach(
            (series, places) -> {
              double[][] all =
                  Locations.of(domain, whole.getOrDefault(series, new int[0])).coordinates();
              Spacing spacing = Spacing.of(all);
              for (int axis = 0; axis < all.length; axis++) {
                double[] values = Vectors.distinct(all[axis]);
                boolean ranked = spacing.grid() && Spacing.isUneven(values);
                for (int place : places) {
                  double own = domain.coordinate(locations[place], axis);
                  inSteps[axis][place] =
                      ranked ? Vectors.countBelow(values, own) : own / spacing.steps()[axis];
                }
              }
              if (all.length > 1) {
                linkCells(inSteps, places, links);
              } else {
                Arrays.stream(places)
                    .skip(1)
                    .filter(
                        place ->
                            locations[place] == locations[place - 1] + 1
                                && isNear(inSteps, place, place - 1))
                    .forEach(place -> links.link(place, place - 1));
              }
            });
  }

  /** Looks at half of the cells around each; the others look back. */
  private void linkCells(double[][] inSteps, int[] places, Links links) {
    double side = REACH / Math.sqrt(domain.dimensions());
    Map<Cell, List<Integer>> cells =
        Arrays.stream(places)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    place ->
                        new Cell(
                            (long) Math.floor(inSteps[0][place] / side),
                            (long) Math.floor(inSteps[1][place] / side),
                            (long) Math.floor(inSteps[2][place] / side))));
    for (List<Integer> members : cells.values()) {
      for (int i = 1; i < members.size(); i++) {
        for (int j = 0; j < i && !links.joined(members.get(i), members.get(j)); j++) {
          links.link(members.get(i), members.get(j));
        }
      }
    }
    int deep = domain.dimensions() == 3 ? 2 : 0;
    cells.forEach(
        (cell, members) -> {
          for (int x = 0; x <= 2; x++) {
            for (int y = x == 0 ? 0 : -2; y <= 2; y++) {
              for (int z = x == 0 && y == 0 ? 1 : -deep; z <= deep; z++) {
                linkAcross(
                    inSteps,
                    members,
                    cells.getOrDefault(new Cell(cell.x + x, cell.y + y, cell.z + z), List.of()),
                    links);
              }
            }
          }
        });
  }

  private static void linkAcross(
      double[][] inSteps, List<Integer> members, List<Integer> others, Links links) {
    for (int one : members) {
      for (int other : others) {
        if (links.joined(one, other)) {
          return;
        }
        if (isNear(inSteps, one, other)) {
          links.link(one, other);
        }
      }
    }
  }

  private static boolean isNear(double[][] inSteps, int one, int other) {
    double squares = 0;
    for (double[] axis : inSteps) {
      squares += (axis[one] - axis[other]) * (axis[one] - axis[other]);
    }
    return squares <= REACH * REACH;
  }
}

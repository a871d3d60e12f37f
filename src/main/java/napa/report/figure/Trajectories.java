package napa.report.figure;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.math.Groups;
import napa.subjects.Covariate;
import napa.subjects.Participants;

/**
 * A line through each subject's scans in one cluster.
 *
 * @param means by row of the model
 */
record Trajectories(
    Participants who, Covariate against, Optional<Covariate> colouring, double[] means) {
  private static final int MOST_LINES = 300;

  static String caption(Participants who) {
    return " Thin lines join the scans of a subject"
        + (step(who) == 1 ? "." : ", for one subject in %d.".formatted(step(who)));
  }

  private static int step(Participants who) {
    return 1 + who.subjects() / MOST_LINES;
  }

  void draw(Plot plot) {
    int[] present =
        IntStream.range(0, means.length).filter(row -> !Double.isNaN(means[row])).toArray();
    var byColour = Groups.of(present, row -> colouring.map(by -> (int) by.values()[row]).orElse(0));
    int step = step(who);
    byColour.forEach(
        (level, rows) -> {
          List<List<Integer>> subjects =
              List.copyOf(
                  Arrays.stream(rows)
                      .boxed()
                      .collect(
                          Collectors.groupingBy(
                              row -> who.members().get(row).id(),
                              TreeMap::new,
                              Collectors.toList()))
                      .values());
          String thin =
              IntStream.iterate(0, k -> k < subjects.size(), k -> k + step)
                  .mapToObj(k -> path(plot, subjects.get(k)))
                  .collect(Collectors.joining());
          plot.svg()
              .add(
                  "path",
                  "class",
                  "trajectories",
                  "d",
                  thin,
                  "fill",
                  "none",
                  "stroke",
                  colouring.isPresent() ? Colours.ofLevel(level) : Svg.INK,
                  "stroke-width",
                  "0.9",
                  "stroke-opacity",
                  "0.5",
                  "stroke-linecap",
                  "round");
        });
  }

  /** Through the mean of some rows at each place along the axis. */
  private String path(Plot plot, List<Integer> rows) {
    Map<Double, Double> byPlace =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> against.values()[row],
                    TreeMap::new,
                    Collectors.averagingDouble(row -> means[row])));
    return plot.path(
        byPlace.keySet().stream().mapToDouble(x -> x).toArray(),
        byPlace.values().stream().mapToDouble(y -> y).toArray());
  }
}

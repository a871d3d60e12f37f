package napa.report;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.math.Moments;
import napa.math.Numerals;
import napa.math.Vectors;
import napa.options.Names;
import napa.report.figure.Dots;
import napa.report.figure.Figure;
import napa.report.text.Words;
import napa.subjects.Covariate;
import napa.subjects.Participants;

/** The subjects by group: a table of their covariates, and a plot of their means. */
record CohortView(PageTable table, List<Figure> plots) {
  private static final int MOST_LEVELS = 30;

  private static final int MOST_GROUPS = 8;
  private static final int MOST_NAMED = 3;

  private record Line(String name, String kind, Function<int[], String> cell) {}

  static CohortView of(Participants who, Words words) {
    Map<String, int[]> groups = new LinkedHashMap<>();
    if (who.hypothesis().isByGroup()) {
      groups.put(words.cases(), rows(who, Participants.Member::isCase));
      groups.put(words.controls(), rows(who, member -> !member.isCase()));
    } else {
      // Only groups that are tested are set side by side.
      who.covariates().stream()
          .filter(
              one ->
                  !who.adjustedFor().contains(one)
                      && !one.levels().isEmpty()
                      && one.levels().size() <= MOST_GROUPS)
          .findFirst()
          .ifPresentOrElse(
              factor ->
                  factor.levels().stream()
                      .sorted()
                      .forEach(
                          level ->
                              groups.put(
                                  level,
                                  IntStream.range(0, who.members().size())
                                      .filter(
                                          row ->
                                              factor
                                                  .levels()
                                                  .get((int) factor.values()[row])
                                                  .equals(level))
                                      .toArray())),
              () -> groups.put("all", rows(who, member -> true)));
    }
    List<Line> lines = new ArrayList<>();
    lines.add(
        new Line(
            "Subjects",
            "",
            rows ->
                Words.count(
                    Arrays.stream(rows)
                        .mapToObj(row -> who.members().get(row).id())
                        .distinct()
                        .count())));
    boolean scans = who.hasUnits() && who.members().size() > who.subjects();
    if (scans) {
      lines.add(new Line("Scans", "", rows -> Words.count(rows.length)));
    }
    for (Covariate covariate : who.covariates()) {
      boolean ofSubject = scans && isOfSubject(who, covariate);
      for (Line line : lines(covariate)) {
        lines.add(
            new Line(
                line.name,
                line.kind + (scans && !ofSubject ? ", over scans" : ""),
                ofSubject ? rows -> line.cell.apply(oneEach(who, rows)) : line.cell));
      }
    }
    var columns =
        new PageTable.Builder<>(lines).text("Column", Line::name).text("Kind", Line::kind);
    groups.forEach((name, rows) -> columns.number(name, line -> line.cell.apply(rows)));
    PageTable table =
        columns.build(
            "subjects",
            groups.size() > 1 ? "Subjects by group" : "Subjects",
            who.covariates().isEmpty()
                ? ""
                : "Numbers and dates are means ± standard deviations, and levels are counted."
                    + (scans ? " What changes within subjects is taken over the scans." : ""));
    String each = scans ? "Each scan's " : "Each subject's ";
    var dots = new Dots(who.members(), List.copyOf(groups.entrySet()));
    List<Figure> plots = new ArrayList<>();
    plots.add(
        new Figure(
            "subject-means",
            each + "mean",
            dots.draw(
                who.members().stream().mapToDouble(Participants.Member::mean).toArray(),
                words.measure("mean value")),
            "Over all "
                + words.units()
                + " whose values are not constant, in the order of the ids. The outermost are named if they stand apart, and pointing at a dot names it. A step along a group can mean a change of scanner."));
    if (who.units().isWeighted()) {
      double[] weights = who.units().weights();
      plots.add(
          new Figure(
              "scan-weights",
              each + "weight",
              dots.draw(weights, "weight"),
              "The mean weight is 1. The lowest are those of %s. scan_weights.csv lists them all."
                  .formatted(
                      Arrays.stream(Vectors.order(weights))
                          .limit(MOST_NAMED)
                          .mapToObj(
                              row ->
                                  "%s (%s)"
                                      .formatted(
                                          who.members().get(row).id(),
                                          Numerals.brief(weights[row], 2)))
                          .collect(Collectors.joining(", ")))));
    }
    return new CohortView(table, plots);
  }

  private static boolean isOfSubject(Participants who, Covariate covariate) {
    return IntStream.range(0, who.members().size())
            .mapToObj(row -> List.of(who.members().get(row).id(), covariate.values()[row]))
            .distinct()
            .count()
        == who.subjects();
  }

  /** The first of each subject's. */
  private static int[] oneEach(Participants who, int[] rows) {
    Set<String> seen = new HashSet<>();
    return Arrays.stream(rows).filter(row -> seen.add(who.members().get(row).id())).toArray();
  }

  private static int[] rows(Participants who, Predicate<Participants.Member> wanted) {
    return IntStream.range(0, who.members().size())
        .filter(row -> wanted.test(who.members().get(row)))
        .toArray();
  }

  private static List<Line> lines(Covariate covariate) {
    List<String> levels = covariate.levels();
    if (covariate.kind() == Covariate.Kind.IMAGE) {
      return List.of(new Line(covariate.name(), "image", rows -> "–"));
    }
    if (levels.isEmpty()) {
      return List.of(
          new Line(
              covariate.name(),
              Names.of(covariate.kind()),
              rows -> spread(covariate, Moments.of(Vectors.select(covariate.values(), rows)))));
    }
    String kind =
        levels.size() > MOST_LEVELS ? "one of " + levels.size() + " levels" : "categorical";
    return levels.stream()
        .sorted()
        .limit(MOST_LEVELS)
        .map(
            level -> {
              int number = levels.indexOf(level);
              return new Line(
                  covariate.name() + ": " + level,
                  kind,
                  rows -> {
                    long count =
                        Arrays.stream(rows)
                            .filter(row -> covariate.values()[row] == number)
                            .count();
                    return Words.count(count) + " (" + Words.percent(count, rows.length) + ")";
                  });
            })
        .toList();
  }

  private static String spread(Covariate covariate, Moments moments) {
    String deviation = " ± " + Words.measure(moments.standardDeviation());
    return covariate.kind() == Covariate.Kind.DATE
        ? LocalDate.ofEpochDay(Math.round(moments.mean())) + deviation + " days"
        : Words.measure(moments.mean()) + deviation;
  }
}

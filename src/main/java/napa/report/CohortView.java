package napa.report;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.io.cohort.Labels;
import napa.math.Moments;
import napa.math.Vectors;
import napa.options.Names;
import napa.report.figure.Colours;
import napa.report.figure.Figure;
import napa.report.figure.Plot;
import napa.report.figure.Range;
import napa.report.figure.Svg;
import napa.report.text.Words;
import napa.subjects.Covariate;
import napa.subjects.Participants;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** The subjects by group: a table of their covariates, and a plot of their means. */
record CohortView(PageTable table, Figure means) {
  private static final int MOST_LEVELS = 30;
  private static final int MOST_DOTS = 4000;
  private static final int MOST_GROUPS = 8;
  private static final int MOST_NAMED = 3;

  private record Line(String name, String kind, Function<int[], String> cell) {}

  static CohortView of(Participants who, Words words) {
    Map<String, int[]> groups = new LinkedHashMap<>();
    if (who.hypothesis() == null) {
      groups.put(words.cases(), rows(who, Participants.Member::isCase));
      groups.put(words.controls(), rows(who, member -> !member.isCase()));
    } else {
      List<String> labels =
          who.members().stream()
              .map(Participants.Member::group)
              .sorted()
              .collect(
                  Collectors.toMap(
                      Labels::key, label -> label, (first, later) -> first, TreeMap::new))
              .values()
              .stream()
              .toList();
      if (labels.size() > MOST_GROUPS) {
        groups.put("all", rows(who, member -> true));
      } else {
        labels.forEach(
            label ->
                groups.put(
                    !label.isEmpty() ? label : labels.size() == 1 ? "all" : "no group",
                    rows(who, member -> Labels.key(member.group()).equals(Labels.key(label)))));
      }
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
    who.covariates().forEach(covariate -> lines.addAll(lines(covariate)));
    var columns =
        new PageTable.Builder<>(lines).text("Column", Line::name).text("Kind", Line::kind);
    groups.forEach((name, rows) -> columns.number(name, line -> line.cell.apply(rows)));
    PageTable table =
        columns.build(
            "subjects",
            "Subjects by group",
            who.covariates().isEmpty()
                ? ""
                : "Numbers and dates are means ± standard deviations, and levels are counted"
                    + (scans ? ", over the scans." : "."));
    return new CohortView(
        table,
        means(
            who.members(),
            List.copyOf(groups.entrySet()),
            words,
            scans ? "Each scan's mean" : "Each subject's mean"));
  }

  private static int[] rows(Participants who, Predicate<Participants.Member> wanted) {
    return IntStream.range(0, who.members().size())
        .filter(row -> wanted.test(who.members().get(row)))
        .toArray();
  }

  private static List<Line> lines(Covariate covariate) {
    List<String> levels = covariate.levels();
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

  private static Figure means(
      List<Participants.Member> members,
      List<Map.Entry<String, int[]>> groups,
      Words words,
      String title) {
    double[] means = members.stream().mapToDouble(Participants.Member::mean).toArray();
    Range range = Range.of(means);
    Svg svg = Svg.light(Figure.WIDTH);
    Plot plot =
        new Plot(
            svg,
            76,
            16,
            svg.width() - 100,
            190,
            new Range(0, groups.size()),
            range.widened(0.08 * range.length()));
    for (int group = 0; group < groups.size(); group++) {
      int[] rows =
          Arrays.stream(groups.get(group).getValue())
              .filter(row -> !Double.isNaN(means[row]))
              .toArray();
      double[] own = Vectors.select(means, rows);
      double median = new Median().evaluate(own);
      double deviation =
          1.4826 * new Median().evaluate(Vectors.of(own.length, i -> Math.abs(own[i] - median)));
      int[] outermost = Vectors.order(Vectors.of(own.length, i -> -Math.abs(own[i] - median)));
      for (int rank = 0;
          rank < own.length;
          rank += rank < MOST_DOTS / 4 ? 1 : 1 + own.length / (MOST_DOTS / 4)) {
        int i = outermost[rank];
        double x = plot.x(group + 0.1 + 0.8 * (i + 0.5) / own.length);
        String id = members.get(rows[i]).id();
        svg.open(
                "circle",
                "cx",
                x,
                "cy",
                plot.y(own[i]),
                "r",
                3,
                "fill-opacity",
                "0.7",
                "fill",
                Colours.ofLevel(group))
            .title(id)
            .close("circle");
        if (rank < MOST_NAMED && Math.abs(own[i] - median) > 4 * deviation) {
          svg.label(x, plot.y(own[i]) - 6, Svg.shorten(id, 20));
        }
      }
      svg.text(
          plot.x(group + 0.5),
          plot.bottom() + 18,
          Svg.Anchor.MIDDLE,
          Svg.shorten(groups.get(group).getKey(), 100 / groups.size()));
    }
    svg.line(plot.left(), plot.bottom(), plot.right(), plot.bottom(), Svg.MUTED);
    plot.verticalAxis(Svg.shorten(words.measure("mean value"), 32));
    return new Figure(
        "subject-means",
        title,
        svg.finish(234, title + ", by group"),
        "Over all "
            + words.units()
            + " at which the subjects differ, in the order of their ids. The outermost are named if they stand apart, and pointing at a dot names it. A step along a group can mean a change of scanner.");
  }
}

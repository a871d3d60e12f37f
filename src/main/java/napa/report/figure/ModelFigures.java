package napa.report.figure;

import java.util.List;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.model.Regressor;
import napa.subjects.Hypothesis;

/** A linear model's matrix. */
public final class ModelFigures {
  private static final int MOST_COLUMNS = 24;

  private static final int MOST_ROWS = 1000;
  private static final int LONGEST_NAME = 80;

  private ModelFigures() {}

  public static Figure matrix(Hypothesis test) {
    List<Regressor> matrix = test.matrix();
    int[] order = Vectors.order(test.shown().values());
    List<String> names = matrix.stream().map(Regressor::name).limit(MOST_COLUMNS).toList();
    int rows = Math.min(MOST_ROWS, order.length);
    Svg svg = Svg.light(Figure.WIDTH);
    double left =
        30 + 6.5 * Math.min(LONGEST_NAME, names.stream().mapToInt(String::length).max().orElse(0));
    double width = Figure.WIDTH - left - 20;
    int[] greys =
        IntStream.range(0, 256).map(level -> 0x010101 * (240 - level * 200 / 255)).toArray();
    for (int k = 0; k < names.size(); k++) {
      double[] column = matrix.get(k).values();
      Range range = Range.of(column);
      byte[] pixels = new byte[rows];
      for (int i = 0; i < rows; i++) {
        pixels[i] =
            (byte) (255 * range.share(column[order[(int) ((long) i * order.length / rows)]]));
      }
      svg.pixels(left, 8 + 22 * k, width, 19, Png.uri(rows, pixels, greys));
      svg.text(
          left - 8,
          22 + 22 * k,
          Svg.Anchor.END,
          Svg.shorten(names.get(k), LONGEST_NAME),
          "font-weight",
          k < test.testedInMatrix() ? "bold" : "normal");
    }
    String caption =
        "A strip for each column, from its least value (light) to its largest (dark), with the %s %s. %s%s"
            .formatted(
                test.unit().isEmpty() ? "subjects" : "scans",
                test.kind() == Hypothesis.Kind.ONE_SAMPLE
                    ? "in the order of their ids"
                    : "sorted by " + test.shown().name(),
                test.testedInMatrix() == 0
                    ? (test.model().isSigned()
                        ? "Each is named with its weight in the contrast."
                        : "")
                    : "What is tested is in bold"
                        + (test.model().isOfMean() ? "." : ", and the intercept is not drawn."),
                matrix.size() > names.size()
                    ? " %d more columns are not drawn.".formatted(matrix.size() - names.size())
                    : "");
    return new Figure(
        "design",
        "Design matrix",
        svg.finish(14 + 22 * names.size(), "The design matrix"),
        caption);
  }
}

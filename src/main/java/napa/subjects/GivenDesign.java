package napa.subjects;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.table.dialect.MatrixFile;
import napa.math.Moments;
import napa.math.Numerals;
import napa.math.Vectors;
import napa.model.Contrast;
import napa.model.Model;
import napa.model.ModelMatrix;
import napa.model.Regressor;
import napa.model.Units;
import napa.options.Option;
import napa.options.Options;
import org.apache.commons.lang3.StringUtils;

/**
 * The matrix of {@code --design}, and one of the {@code --contrasts}.
 *
 * @param rows by the id of their subject
 */
record GivenDesign(String file, Map<String, double[]> rows, double[] contrast, String title) {
  /** A column of a few codes, such as ±0.5, has few digits without having been rounded. */
  private static final double MOST_ROUNDING = 0.03;

  static GivenDesign read(Storage storage, Options options, List<String> ids) {
    MatrixFile design = MatrixFile.read(storage, options.value(Option.DESIGN));
    MatrixFile contrasts =
        MatrixFile.read(
            storage,
            options
                .get(Option.CONTRASTS)
                .orElseThrow(
                    () ->
                        new InputException(
                            "--design needs --contrasts, which says what to test.")));
    int count = contrasts.rows().size();
    int number = options.get(Option.CONTRAST).orElse(count == 1 ? 1 : 0);
    if (number < 1 || number > count) {
      throw new InputException(
          "%s holds %d contrasts. Choose one, from 1, with --contrast."
              .formatted(contrasts.file(), count));
    }
    if (design.rows().size() != ids.size()) {
      throw new InputException(
          "%s has %d rows, but there are %d subjects. Give one row a subject, in their order; scans with one id are one subject."
              .formatted(design.file(), design.rows().size(), ids.size()));
    }
    if (contrasts.columns() != design.columns()) {
      throw new InputException(
          "%s has %d columns, but %s has %d."
              .formatted(contrasts.file(), contrasts.columns(), design.file(), design.columns()));
    }
    String name = contrasts.rowNames().getOrDefault(number - 1, "");
    return new GivenDesign(
        design.file(),
        IntStream.range(0, ids.size())
            .boxed()
            .collect(Collectors.toMap(ids::get, design.rows()::get)),
        contrasts.rows().get(number - 1),
        "contrast " + number + (name.isEmpty() ? "" : " (" + name + ")"));
  }

  Hypothesis hypothesis(List<Subject> subjects, Adjustment adjustment, Consumer<String> warn) {
    int n = subjects.size();
    List<Regressor> given =
        IntStream.range(0, contrast.length).mapToObj(j -> column(j, subjects)).toList();
    List<Covariate> weighed =
        IntStream.range(0, contrast.length)
            .filter(j -> contrast[j] != 0)
            .mapToObj(
                j -> new Covariate("", Covariate.Kind.NUMERIC, given.get(j).values(), List.of()))
            .toList();
    var test = new Contrast(List.of(contrast), Covariate.cells(weighed, n), false);
    if (weighed.isEmpty() || !test.isEstimableFrom(given)) {
      throw new InputException(
          "%s cannot be estimated from %s: %s."
              .formatted(
                  StringUtils.capitalize(title),
                  file,
                  weighed.isEmpty()
                      ? "it is all zeros"
                      : "the columns that it weighs are combinations of the others"));
    }
    List<Regressor> columns = new ArrayList<>(given);
    if (!ModelMatrix.spans(given, Regressor.intercept(n))) {
      warn.accept(file + " has no column for the mean, so one was added, as randomise's -D does.");
      columns.add(Regressor.intercept(n));
    }
    adjustment.columns().forEach(column -> columns.add(column.centred()));
    var shown =
        new Covariate(
            "the design weighted by " + title,
            Covariate.Kind.NUMERIC,
            Vectors.of(
                n,
                row ->
                    Vectors.dot(
                        contrast, Vectors.of(contrast.length, j -> given.get(j).values()[row]))),
            List.of());
    return new Hypothesis(
        Hypothesis.Kind.CONTRAST,
        List.of(title),
        new Model(new ModelMatrix(columns, adjustment.strata(), Units.independent(n)), test),
        Hypotheses.joined(given, adjustment.allColumns()),
        shown,
        Hypothesis.Wording.bySign(title, "contrast"));
  }

  private Regressor column(int j, List<Subject> subjects) {
    double[] values =
        Vectors.of(
            subjects.size(), row -> Objects.requireNonNull(rows.get(subjects.get(row).id()))[j]);
    return new Regressor(
        "column " + (j + 1) + " × " + Numerals.label(contrast[j]), values, rounding(values));
  }

  /** Half of the last decimal that a column has, or of the sixth digit of its largest value. */
  private static double rounding(double[] values) {
    int decimals =
        Arrays.stream(values)
            .mapToObj(BigDecimal::valueOf)
            .mapToInt(x -> x.stripTrailingZeros().scale())
            .max()
            .orElse(0);
    double largest = Arrays.stream(values).map(Math::abs).max().orElse(0);
    double rounding = decimals <= 0 ? 0 : Math.max(0.5 * Math.pow(10, -decimals), 5e-6 * largest);
    return Math.min(rounding, MOST_ROUNDING * Moments.of(values).standardDeviation());
  }
}

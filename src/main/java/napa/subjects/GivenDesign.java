package napa.subjects;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.table.MatrixFile;
import napa.math.Numerals;
import napa.math.Vectors;
import napa.model.Regression;
import napa.options.Option;
import napa.options.Options;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The matrix of {@code --design}, and one of the {@code --contrasts}.
 *
 * @param rows by the id of their subject
 */
record GivenDesign(String file, Map<String, double[]> rows, double[] contrast, String title) {
  private static final double ROUNDING = 1e-5;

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

  /**
   * Splits the matrix X into the column whose coefficient is the contrast, and the rest. With c's
   * largest entry at k, those are X_k/c_k and each X_j − c_j·X_k/c_k.
   */
  Hypothesis hypothesis(List<Subject> subjects, Adjustment adjustment, Consumer<String> warn) {
    int n = subjects.size();
    List<double[]> columns =
        IntStream.range(0, contrast.length)
            .mapToObj(
                j ->
                    Vectors.of(
                        n, row -> Objects.requireNonNull(rows.get(subjects.get(row).id()))[j]))
            .toList();
    int k = Vectors.order(Vectors.of(contrast.length, j -> -Math.abs(contrast[j])))[0];
    double[] tested = Vectors.of(n, row -> columns.get(k)[row] / contrast[k]);
    List<double[]> rest =
        IntStream.range(0, contrast.length)
            .filter(j -> j != k)
            .mapToObj(j -> Vectors.of(n, row -> columns.get(j)[row] - contrast[j] * tested[row]))
            .toList();
    double[] ones = Vectors.filled(n, 1);
    if (contrast[k] == 0 || spans(rest, tested)) {
      throw new InputException(
          "%s cannot be estimated from %s: %s."
              .formatted(
                  StringUtils.capitalize(title),
                  file,
                  contrast[k] == 0
                      ? "it is all zeros"
                      : "the columns that it weighs are combinations of the others"));
    }
    if (!spans(columns, ones)) {
      warn.accept(file + " has no column for the mean, so one was added, as randomise's -D does.");
    }
    boolean ofMean = spans(columns, ones) && !spans(rest, ones);
    List<double[]> nuisance =
        Stream.concat(rest.stream(), adjustment.columns().stream().map(Vectors::centred)).toList();
    Map<String, double[]> named = new LinkedHashMap<>();
    columns.forEach(
        column ->
            named.put(
                "column " + (named.size() + 1) + " × " + Numerals.label(contrast[named.size()]),
                column));
    var shown =
        new Covariate(
            "the design weighted by " + title,
            Covariate.Kind.NUMERIC,
            Vectors.of(
                n,
                row ->
                    Vectors.dot(contrast, Vectors.of(contrast.length, j -> columns.get(j)[row]))),
            List.of());
    return new Hypothesis(
        Hypothesis.Kind.CONTRAST,
        List.of(title),
        new Regression(List.of(tested), nuisance, adjustment.strata(), ofMean),
        Hypotheses.matrix(named, adjustment.namedColumns()),
        shown,
        Hypothesis.Wording.bySign(title, "contrast"));
  }

  /** Up to the six digits with which such files are written. */
  private static boolean spans(List<double[]> columns, double[] target) {
    double[][] unit =
        columns.stream()
            .filter(column -> Vectors.dot(column, column) > 0)
            .map(column -> new ArrayRealVector(column).unitVector().toArray())
            .toArray(double[][]::new);
    RealVector left = new ArrayRealVector(target);
    if (unit.length > 0) {
      var parts = new SingularValueDecomposition(MatrixUtils.createRealMatrix(unit).transpose());
      for (int j = 0;
          j < parts.getSingularValues().length && parts.getSingularValues()[j] > ROUNDING;
          j++) {
        left = left.subtract(left.projection(parts.getU().getColumnVector(j)));
      }
    }
    return left.getNorm() <= ROUNDING * new ArrayRealVector(target).getNorm();
  }
}

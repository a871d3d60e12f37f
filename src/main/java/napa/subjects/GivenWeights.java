package napa.subjects;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import napa.error.InputException;
import napa.io.cohort.CohortSource;
import napa.math.Numerals;
import napa.options.Option;
import napa.options.Options;

/** The column of {@code --weights}. */
final class GivenWeights {
  private GivenWeights() {}

  /** By row; none unless a column is named. Averaged scans get the harmonic mean of theirs. */
  static Optional<double[]> of(CohortSource source, Options options, List<Subject> rows) {
    return options
        .get(Option.WEIGHTS)
        .filter(name -> !options.weighsByNoise())
        .map(
            name -> {
              SubjectColumn column = new SubjectColumn(source, name, options);
              IntToDoubleFunction weight =
                  scan -> Numerals.parse(column.written(scan)).orElse(Double.NaN);
              List<Subject> faulty =
                  rows.stream()
                      .map(row -> row.only(scan -> !isWeight(weight.applyAsDouble(scan))))
                      .filter(row -> !row.scans().isEmpty())
                      .toList();
              if (!faulty.isEmpty()) {
                throw new InputException(
                    "%s: the weight '%s' must be a number above 0, but is not for %s. Correct it, or take those rows out."
                        .formatted(
                            column.origin(faulty.get(0)),
                            name,
                            Subject.name(
                                faulty.stream()
                                    .map(
                                        row ->
                                            "%s ('%s')"
                                                .formatted(
                                                    row.id(), column.written(row.scans().get(0))))
                                    .toList())));
              }
              return rows.stream()
                  .mapToDouble(
                      row ->
                          row.scans().size()
                              / row.scans().stream()
                                  .mapToDouble(scan -> 1 / weight.applyAsDouble(scan))
                                  .sum())
                  .toArray();
            });
  }

  private static boolean isWeight(double value) {
    return value > 0 && Double.isFinite(value + 1 / value);
  }
}

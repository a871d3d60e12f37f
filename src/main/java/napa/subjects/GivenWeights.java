package napa.subjects;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.io.cohort.CohortSource;
import napa.math.Numerals;
import napa.model.Model;
import napa.model.Units;
import napa.options.Option;
import napa.options.Options;

/** The column of {@code --weights}. */
final class GivenWeights {
  private static final int FEW_UNITS = 10;
  private static final int LEAST_DF = 2;

  private GivenWeights() {}

  /** By row; none unless a column is named. Averaged scans get the harmonic mean of theirs. */
  static Optional<double[]> of(CohortSource source, Options options, List<Observation> rows) {
    return options
        .get(Option.WEIGHTS)
        .filter(name -> !options.weighsByNoise())
        .map(
            name -> {
              SubjectColumn column = new SubjectColumn(source, name, options);
              IntToDoubleFunction weight =
                  scan -> Numerals.parse(column.written(scan)).orElse(Double.NaN);
              List<Observation> faulty =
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
                            Shortlist.of(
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

  static Model applied(Model model, double[] weights, Options options, Consumer<String> warn) {
    Model weighted = model.weighted(weights);
    Units units = weighted.units();
    String fact =
        "The weights in '%s' are so uneven that the %d subjects count as %s"
            .formatted(
                options.value(Option.WEIGHTS),
                units.count(),
                Numerals.brief(units.effectiveCount(), 2));
    if (!weighted.isEstimable()
        || (weighted.jackknifes() && weighted.degreesOfFreedom() < LEAST_DF)) {
      throw new InputException(
          fact + ", which is too few for the model. Check the weights, or leave --weights out.");
    }
    if (weighted.jackknifes() && units.effectiveCount() < FEW_UNITS) {
      warn.accept(fact + ", so the test has little power. Check the weights.");
    }
    return weighted;
  }

  private static boolean isWeight(double value) {
    return value > 0 && Double.isFinite(value + 1 / value);
  }
}

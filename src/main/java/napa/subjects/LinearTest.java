package napa.subjects;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import napa.io.Storage;
import napa.io.cohort.CohortSource;
import napa.options.Option;
import napa.options.Options;

/** What the options ask of a linear model, before it is known who is analysed. */
interface LinearTest {
  static LinearTest of(
      Storage storage, CohortSource source, Options options, Consumer<String> warn) {
    List<Option<?>> tests =
        Stream.<Option<?>>of(
                options.has(Option.MODEL) ? Option.MODEL : Option.TEST,
                Option.ONE_SAMPLE,
                Option.DESIGN,
                Option.PAIRED)
            .filter(options::has)
            .toList();
    options.refuse(
        tests.get(0).flag() + ", which says what to test already",
        tests.stream().skip(1).toArray(Option<?>[]::new));
    return options.has(Option.DESIGN)
        ? new GivenDesign(storage, source, options, warn)
        : FormulaModel.of(source, options);
  }

  /** The columns whose values the model takes, besides those of {@code --covariates}. */
  default List<SubjectColumn> columns() {
    return List.of();
  }

  /** The columns that say which rows belong together. */
  default List<SubjectColumn> groupings() {
    return List.of();
  }

  /** The rows of the model: subjects, or with units their scans. */
  List<Subject> rows();

  boolean hasUnits();

  Hypothesis hypothesis(List<Subject> rows, Adjustment adjustment, Consumer<String> warn);
}

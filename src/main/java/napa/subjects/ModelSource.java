package napa.subjects;

import java.util.List;
import java.util.function.Consumer;
import napa.error.Faults;
import napa.io.Storage;
import napa.io.cohort.CohortSource;

/** What turns a specification into rows, and then the analysed rows into a model. */
interface ModelSource {

  static ModelSource of(
      Storage storage, CohortSource source, Specification specification, Consumer<String> warn) {
    return specification.form() == Specification.Form.MATRIX
        ? new GivenDesign(storage, source, specification, warn)
        : new FormulaModel(source, specification);
  }

  /** The columns whose values the model takes, besides those that it is adjusted for. */
  default List<SubjectColumn> columns() {
    return List.of();
  }

  /** The columns that say which rows belong together. */
  default List<SubjectColumn> groupings() {
    return List.of();
  }

  /** The rows of the model: subjects, or with units their scans. */
  List<Observation> rows(Faults faults);

  /** Whether a subject's scans are rows that stand on their own. */
  boolean hasUnits();

  Hypothesis hypothesis(List<Observation> rows, Adjustment adjustment, Consumer<String> warn);
}

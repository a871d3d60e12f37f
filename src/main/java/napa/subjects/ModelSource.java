package napa.subjects;

import napa.io.cohort.CohortSource;
import java.util.function.Consumer;
import napa.io.Storage;
import java.util.List;
import napa.error.Faults;
/** What turns a specification into rows, and then the analysed rows into a model. */
interface ModelSource {

  static ModelSource of(Storage storage, CohortSource source, Specification specification, Consumer<String> warn) {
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
  List<Subject> rows(Faults faults);

  /** Whether a subject's scans are rows that stand on their own. */
  boolean hasUnits();

  Hypothesis hypothesis(List<Subject> rows, Adjustment adjustment, Consumer<String> warn);
}

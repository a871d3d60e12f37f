package napa.subjects;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import napa.error.Faults;
import napa.error.Shortlist;
import napa.io.cohort.CohortSource;
import napa.options.Option;
import napa.options.Options;

/** What can be told of a model's columns before any value is read. */
final class ColumnChecks {
  /** Fewer rows are refused for their number, which says more than any fault of their cells. */
  private static final int LEAST_ROWS = 6;

  private ColumnChecks() {}

  /** Warnings of options that name a column to no effect. */
  static List<String> ofOptions(
      CohortSource source, Options options, List<SubjectColumn> used, Faults faults) {
    List<String> warnings = new ArrayList<>();
    for (String name : options.list(Option.CATEGORICAL)) {
      if (used.stream().map(SubjectColumn::name).noneMatch(name::equalsIgnoreCase)
          && faults.attempt(() -> source.attribute(name)).isPresent()) {
        warnings.add(
            "--categorical names '%s', which is not among --covariates, so it is not adjusted for."
                .formatted(name));
      }
    }
    if (options.weighsByNoise() && source.attributeNames().contains("noise")) {
      warnings.add(
          "--weights noise weighs each scan by the noise of its values, and not by the column 'noise'. To use that column, write --weights NOISE.");
    }
    return warnings;
  }

  /** Rows with an empty cell are left out if that is asked for, and are otherwise a fault. */
  static RowChoice withCells(
      RowChoice selection, SubjectColumn column, boolean drops, Faults faults) {
    List<Observation> lacking = column.lacking(selection.rows());
    if (drops) {
      return selection.without(
          Set.copyOf(lacking)::contains, "without a value of '" + column.name() + "'");
    }
    if (!lacking.isEmpty()) {
      faults.add(
          "%s: '%s' is missing for %s%s with --missing drop-subject."
              .formatted(
                  column.origin(lacking.get(0)),
                  column.name(),
                  Shortlist.of(lacking.stream().map(Observation::id).distinct().toList()),
                  selection.rowsStandAlone()
                      ? ", in "
                          + lacking.size()
                          + " rows. Fill it in, as with 0 for the time at a baseline, or leave those rows out"
                      : ". Fill it in, or leave them out"));
    }
    return selection;
  }

  static void requireReadable(List<SubjectColumn> columns, List<Observation> rows, Faults faults) {
    for (SubjectColumn column : columns) {
      List<Observation> having =
          rows.stream().filter(Predicate.not(Set.copyOf(column.lacking(rows))::contains)).toList();
      if (having.size() >= LEAST_ROWS) {
        faults.attempt(() -> column.read(having));
      }
    }
  }
}

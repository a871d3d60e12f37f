package napa.pipeline;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import napa.design.AdjustedGroups;
import napa.design.Design;
import napa.design.TwoGroups;
import napa.error.InputException;
import napa.io.cohort.CohortSource;

/**
 * The covariates and strata of the analysed subjects, as numbers.
 *
 * @param columns by the name of the covariate or stratum that they come from
 * @param kinds "numeric" or "categorical", by the same names
 */
public record Adjustment(
    Map<String, List<double[]>> columns, Map<String, String> kinds, int[] strata)
    implements Serializable {

  static Adjustment read(CohortSource source, Options options, List<Subject> subjects) {
    List<Covariate> covariates = new ArrayList<>();
    options
        .covariates()
        .forEach(name -> covariates.add(Covariate.read(source, name, subjects, false)));
    int[] strata = new int[subjects.size()];
    if (options.get(Option.STRATA).isPresent()) {
      Covariate stratum = Covariate.read(source, options.get(Option.STRATA).get(), subjects, true);
      covariates.add(stratum);
      strata = stratum.levels();
    }
    Adjustment adjustment = new Adjustment(new LinkedHashMap<>(), new LinkedHashMap<>(), strata);
    for (Covariate covariate : covariates) {
      adjustment.columns.put(covariate.name(), covariate.columns());
      adjustment.kinds.put(covariate.name(), covariate.kind());
    }
    return adjustment;
  }

  /** The design that compares these groups. */
  public Design design(boolean[] isCase) {
    return columns.isEmpty() ? new TwoGroups(isCase) : new AdjustedGroups(isCase, all(), strata);
  }

  public boolean confounds(boolean[] isCase) {
    return AdjustedGroups.isConfounded(isCase, all());
  }

  void requireUnconfounded(boolean[] isCase) {
    if (confounds(isCase)) {
      List<String> alone =
          columns.keySet().stream()
              .filter(
                  name ->
                      AdjustedGroups.isConfounded(isCase, columns.getOrDefault(name, List.of())))
              .toList();
      throw new InputException(
          "The group is collinear with %s: once that is known, too few subjects are left to compare. Leave it out, or merge its levels."
              .formatted(Subject.name(alone.isEmpty() ? columns.keySet() : alone)));
    }
  }

  private List<double[]> all() {
    return columns.values().stream().flatMap(List::stream).toList();
  }
}

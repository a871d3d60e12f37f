package napa.subjects;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import napa.error.InputException;
import napa.model.AdjustedGroups;
import napa.model.Design;
import napa.model.TwoGroups;

/**
 * The covariates of the analysed subjects, with the stratum last if there is one.
 *
 * @param strata each subject's, from 0
 */
public record Adjustment(List<Covariate> covariates, int[] strata) implements Serializable {
  /** The design that compares these groups. */
  public Design design(boolean[] isCase) {
    return covariates.isEmpty()
        ? new TwoGroups(isCase)
        : new AdjustedGroups(isCase, columns(), strata);
  }

  public boolean confounds(boolean[] isCase) {
    return AdjustedGroups.isConfounded(isCase, columns());
  }

  void requireUnconfounded(boolean[] isCase) {
    if (confounds(isCase)) {
      List<Covariate> alone =
          covariates.stream()
              .filter(one -> AdjustedGroups.isConfounded(isCase, one.columns()))
              .toList();
      throw new InputException(
          "The group is collinear with %s: once that is known, too few subjects are left to compare. Leave it out, or merge its levels."
              .formatted(
                  Subject.name(
                      (alone.isEmpty() ? covariates : alone)
                          .stream().map(Covariate::name).toList())));
    }
  }

  Map<String, double[]> namedColumns() {
    Map<String, double[]> all = new LinkedHashMap<>();
    covariates.forEach(covariate -> all.putAll(covariate.namedColumns()));
    return all;
  }

  List<double[]> columns() {
    return covariates.stream().flatMap(covariate -> covariate.columns().stream()).toList();
  }
}

package napa.subjects;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import napa.error.Shortlist;
import napa.io.cohort.Labels;
import napa.model.Model;
import napa.model.Models;
import napa.model.Regressor;

/**
 * The covariates of the analysed subjects, and their strata.
 *
 * @param covariates with the stratum last, if there is one
 * @param columns those of the covariates but the stratum, which the model absorbs
 * @param strata each subject's, from 0
 */
public record Adjustment(List<Covariate> covariates, List<Regressor> columns, int[] strata)
    implements Serializable {
  public static Adjustment none(int subjects) {
    return new Adjustment(List.of(), List.of(), new int[subjects]);
  }

  static Adjustment of(List<Covariate> covariates, Optional<String> stratum, int subjects) {
    Predicate<Covariate> absorbed = one -> stratum.equals(Optional.of(one.name()));
    return new Adjustment(
        covariates,
        covariates.stream()
            .filter(absorbed.negate())
            .flatMap(one -> one.columns().stream())
            .toList(),
        covariates.stream()
            .filter(absorbed)
            .findFirst()
            .map(one -> Arrays.stream(one.values()).mapToInt(level -> (int) level).toArray())
            .orElse(new int[subjects]));
  }

  /** The model that compares these groups. */
  public Model model(boolean[] isCase) {
    return Models.twoSample(isCase, columns, strata);
  }

  /** The keys of the columns of images, among a formula's and these. */
  List<String> images(List<SubjectColumn> ofFormula) {
    return Stream.concat(
            ofFormula.stream().filter(SubjectColumn::holdsImages).map(SubjectColumn::name),
            covariates.stream()
                .filter(one -> one.kind() == Covariate.Kind.IMAGE)
                .map(Covariate::name))
        .map(Labels::key)
        .distinct()
        .toList();
  }

  Covariate named(String column) {
    return covariates.stream()
        .filter(one -> one.name().equalsIgnoreCase(column))
        .findFirst()
        .orElseThrow();
  }

  /** The names of those that alone explain a tested column, or else of all. */
  String confounders(List<Regressor> tested) {
    int[] none = new int[strata.length];
    List<Covariate> alone =
        covariates.stream()
            .filter(one -> !Models.ofColumns(tested, one.columns(), none, none).isEstimable())
            .toList();
    return covariates.isEmpty()
        ? "the model's other columns"
        : Shortlist.of(
            (alone.isEmpty() ? covariates : alone).stream().map(Covariate::name).toList());
  }

  /** For a plot of some columns, with the model's further ones and their names. */
  Partial partial(List<Regressor> kept, List<Regressor> others, List<String> names) {
    return new Partial(
        kept,
        Stream.concat(others.stream(), allColumns().stream()).toList(),
        Stream.concat(names.stream(), covariates.stream().map(Covariate::name))
            .distinct()
            .toList());
  }

  /** With a column for each stratum but the first, and none for an image. */
  List<Regressor> allColumns() {
    return covariates.stream()
        .filter(one -> one.kind() != Covariate.Kind.IMAGE)
        .flatMap(covariate -> covariate.columns().stream())
        .toList();
  }
}

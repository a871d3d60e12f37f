package napa.subjects;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.formula.Formula;
import napa.formula.Question;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Labels;
import napa.io.cohort.ScanIdentity;
import napa.math.Numerals;
import napa.options.Option;
import napa.options.Options;

/**
 * Applies the rules of {@link ScanIdentity} to the rows of a model. Averaging is right only for
 * repeats of one measurement, so every refusal and warning names what differs between them.
 */
final class Averaging {
  /** Beyond this share of a tested column's variance, the question is one within subjects. */
  private static final double MOSTLY = 0.5;

  private final CohortSource source;
  private final Options options;

  Averaging(CohortSource source, Options options) {
    this.source = source;
    this.options = options;
  }

  /** Different measures are no repeats, whether they would be averaged or fitted together. */
  void requireOneMeasure(List<Observation> rows) {
    Set<String> modelled =
        options.get(Option.MODEL).stream()
            .flatMap(Formula::columns)
            .map(Labels::key)
            .collect(Collectors.toSet());
    Collection<List<Integer>> bySubject =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> List.of(row.id(), row.isCase()),
                    LinkedHashMap::new,
                    Collectors.flatMapping(row -> row.scans().stream(), Collectors.toList())))
            .values();
    differences(bySubject)
        .forEach(
            (name, values) -> {
              if (ScanIdentity.namesMeasure(name) && !modelled.contains(Labels.key(name))) {
                throw new InputException(
                    "%s: a subject's scans differ in %s (%s), which names different measures. Analyse one at a time, with --where %s=%s."
                        .formatted(
                            source.scans().get(rows.get(0).scans().get(0)).file(),
                            name,
                            Shortlist.of(values),
                            name,
                            values.first()));
              }
            });
  }

  /**
   * Refuses to average away what is tested.
   *
   * @return how much of a tested column's variance lies within the subjects, if that is little
   */
  double requireTestedBetween(List<Observation> subjects, List<SubjectColumn> tested) {
    double most = 0;
    for (SubjectColumn column : tested) {
      Optional<Observation> first = subjects.stream().filter(column::variesWithin).findFirst();
      if (first.isEmpty() || column.holdsImages()) {
        continue;
      }
      List<Observation> scans =
          subjects.stream()
              .flatMap(
                  subject ->
                      subject.scans().stream()
                          .map(scan -> new Observation(subject.id(), true, List.of(scan))))
              .filter(scan -> !column.label(scan).isEmpty())
              .toList();
      Covariate byScan = column.read(scans);
      double share = ModelRows.withinShare(scans, byScan.values());
      if (share > MOSTLY || !byScan.levels().isEmpty()) {
        throw new InputException(
            "%s: the scans of subject %s differ in %s, so averaging them would lose the question. %s"
                .formatted(
                    column.origin(first.get()),
                    first.get().id(),
                    column.name(),
                    advice(tested, byScan, share)));
      }
      most = Math.max(most, share);
    }
    return most;
  }

  /** For a tested column that changes a little within subjects. */
  static String warningOfBetween(List<String> tested, double share) {
    return "%s changes within subjects (%d%% of its variance), and was averaged with their scans, so the effect is one between subjects. For change within them, give --model with within() and (1 | subject)."
        .formatted(String.join(" or ", tested), (int) Math.ceil(100 * share));
  }

  /** The rows with several scans. Those of two hemispheres are no repeats. */
  List<Observation> repeated(List<Observation> rows) {
    return rows.stream()
        .filter(
            row -> row.scans().stream().map(source::series).distinct().count() < row.scans().size())
        .toList();
  }

  Optional<String> warning(List<Observation> rows) {
    List<Observation> repeated = repeated(rows);
    if (repeated.isEmpty()) {
      return Optional.empty();
    }
    List<String> differences = new ArrayList<>();
    differences(repeated.stream().map(Observation::scans).toList())
        .forEach(
            (name, values) ->
                differences.add(
                    values.size() > 6 ? name : name + " (" + Shortlist.of(values) + ")"));
    return Optional.of(
        repeated.size()
            + " of the subjects have several scans, which were averaged."
            + ScanIdentity.adviceOnAveraging(Shortlist.of(differences)));
  }

  /** The values of each label in which the scans of some set differ, within one series. */
  private Map<String, SortedSet<String>> differences(Collection<List<Integer>> sets) {
    Map<String, SortedSet<String>> differences = new TreeMap<>();
    List<List<Integer>> several =
        sets.stream()
            .flatMap(
                set ->
                    set.stream().collect(Collectors.groupingBy(source::series)).values().stream())
            .filter(set -> set.size() > 1)
            .toList();
    if (!several.isEmpty()) {
      source
          .labels()
          .forEach(
              (name, cells) -> {
                for (List<Integer> set : several) {
                  List<String> own =
                      set.stream().map(cells::get).filter(cell -> !cell.isEmpty()).toList();
                  if (ScanIdentity.differ(own)) {
                    differences.computeIfAbsent(name, first -> new TreeSet<>()).addAll(own);
                  }
                }
              });
    }
    return differences;
  }

  private String advice(List<SubjectColumn> tested, Covariate varying, double share) {
    String name = Formula.quoted(varying.name());
    Function<String, String> model =
        form -> {
          List<String> parts =
              tested.stream()
                  .map(
                      column ->
                          column.name().equals(varying.name())
                              ? form
                              : Formula.quoted(column.name()))
                  .toList();
          String other =
              form.startsWith("within(")
                  ? " + between(" + name + ")"
                  : form.startsWith("between(") ? " + within(" + name + ")" : "";
          return "--model '%s%s + (1 | subject)' --test '%s'"
              .formatted(
                  String.join(" * ", parts),
                  other,
                  options
                      .get(Option.TEST)
                      .filter(Question::isCompound)
                      .orElse(String.join(":", parts)));
        };
    if (!varying.levels().isEmpty()) {
      boolean numbered =
          varying.levels().stream().allMatch(level -> Numerals.parse(level).isPresent());
      return "To keep the scans apart, give "
          + model.apply(numbered ? "factor(" + name + ")" : name)
          + ".";
    }
    return "For change within subjects, give "
        + model.apply("within(" + name + ")")
        + "."
        + (share > 0.999
            ? ""
            : " For differences between them, give " + model.apply("between(" + name + ")") + ".");
  }
}

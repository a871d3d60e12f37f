package napa.subjects;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import napa.formula.Formula;
import napa.io.cohort.ScanIdentity;
import napa.io.table.dialect.Role;

/** The groups of a formula, such as families and the subjects in them, which must nest. */
final class Nesting {
  private final Formula formula;
  private final Map<String, SubjectColumn> columns;

  /** Takes the column of each name in the groups. */
  Nesting(Formula formula, Map<String, SubjectColumn> columns) {
    this.formula = formula;
    this.columns = columns;
  }

  /**
   * Where the ids recur, (1 | subject:site) and (1 | site/subject) make a person of each
   * combination. A visit does not.
   */
  List<Observation> asPeople(List<Observation> rows) {
    Optional<Formula.Grouping> people =
        formula.groupings().stream()
            .filter(
                one ->
                    one.columns().stream()
                        .anyMatch(name -> Objects.requireNonNull(columns.get(name)).holdsIds()))
            .min(Comparator.comparingInt(one -> one.columns().size()))
            .filter(one -> one.columns().stream().noneMatch(ScanIdentity::namesOccasion))
            .filter(
                one ->
                    rows.stream().map(row -> label(one, row)).distinct().count()
                        > rows.stream().map(Observation::id).distinct().count());
    // Where the ids are those of scans, as FreeSurfer's fsid are, another column holds the people.
    Optional<Formula.Grouping> named =
        formula.groupings().stream()
            .filter(
                one ->
                    Role.namesPeople(one.name())
                        && !Objects.requireNonNull(columns.get(one.name())).holdsIds())
            .findFirst();
    return people
        .or(() -> named)
        .map(one -> rows.stream().map(row -> row.named(label(one, row))).toList())
        .orElse(rows);
  }

  /** From the one with the fewest groups to the one with the most. */
  List<Formula.Grouping> outwardIn(List<Observation> rows) {
    return formula.groupings().stream()
        .sorted(
            Comparator.comparingLong(
                one -> rows.stream().map(row -> label(one, row)).distinct().count()))
        .toList();
  }

  String label(Formula.Grouping grouping, Observation row) {
    return grouping.columns().stream()
        .map(name -> Objects.requireNonNull(columns.get(name)).label(row))
        .collect(Collectors.joining(" / "));
  }

  /** Each row's innermost group, once it is known that the groups nest. None without groups. */
  int[] innermost(List<Observation> rows) {
    List<Formula.Grouping> groupings = outwardIn(rows);
    if (groupings.isEmpty()) {
      return new int[0];
    }
    for (int k = 1; k < groupings.size(); k++) {
      Formula.Grouping inner = groupings.get(k);
      requireNested(rows, groupings.get(k - 1), inner.name(), row -> label(inner, row));
    }
    requireNested(rows, groupings.get(0), "subject", Observation::id);
    return Observation.numbered(rows, row -> label(groupings.get(groupings.size() - 1), row));
  }

  private void requireNested(
      List<Observation> rows,
      Formula.Grouping outer,
      String name,
      Function<Observation, String> inner) {
    Map<String, String> seen = new HashMap<>();
    for (Observation row : rows) {
      String own = label(outer, row);
      String other = seen.putIfAbsent(inner.apply(row), own);
      if (other != null && !other.equals(own)) {
        throw formula.refusal(
            outer.place(),
            "%s and %s are crossed, since %s '%s' lies in both '%s' and '%s'. Groups must nest. Keep (1 | %s), and make the other a term: + factor(%s). If each %1$s counts its ids anew, give (1 | %7$s:%8$s)."
                .formatted(
                    outer.name(),
                    name,
                    name,
                    inner.apply(row),
                    other,
                    own,
                    Formula.quoted(name),
                    Formula.quoted(outer.columns().get(0))));
      }
    }
  }
}

package napa.subjects;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import napa.error.Faults;
import napa.formula.Formula;
import napa.io.cohort.CohortSource;
import napa.io.table.dialect.Role;
import napa.math.Groups;
import napa.math.Vectors;
import napa.options.Option;

/** Signs that rows which count as independent belong to one person. */
final class Dependence {
  /** Strata as small as this are more likely people than sites. */
  private static final int FEW_ROWS = 12;

  private static final int MANY_STRATA = 5;

  private Dependence() {}

  static Stream<String> warnings(
      CohortSource source, Specification specification, List<Observation> rows, int[] strata) {
    boolean independent = rows.stream().map(Observation::unit).distinct().count() == rows.size();
    return independent && specification.options().has(Option.SUBJECT_COLUMN)
        ? Stream.concat(
            repeatedIds(source, specification, rows), smallStrata(specification, strata))
        : Stream.empty();
  }

  private static Stream<String> repeatedIds(
      CohortSource source, Specification specification, List<Observation> rows) {
    return source.attributeNames().stream()
        .filter(name -> Role.SUBJECT.isCustomary(name) || name.equalsIgnoreCase("id"))
        .filter(
            name ->
                !name.equalsIgnoreCase(specification.options().value(Option.SUBJECT_COLUMN))
                    && !specification.isStratum(name))
        .flatMap(
            name ->
                new Faults()
                    .attempt(() -> source.attribute(name)).stream()
                        .map(
                            cells ->
                                rows.stream()
                                    .map(row -> cells.get(row.scans().get(0)))
                                    .filter(id -> !id.isEmpty())
                                    .toList())
                        .filter(ids -> Set.copyOf(ids).size() < ids.size())
                        .map(
                            ids ->
                                "The %d rows count as independent subjects, but the column %s has only %d different ids. Rows of one person are not independent, and can give false discoveries. Use --model with + (1 | %s)."
                                    .formatted(
                                        rows.size(),
                                        name,
                                        Set.copyOf(ids).size(),
                                        Formula.quoted(name))));
  }

  private static Stream<String> smallStrata(Specification specification, int[] strata) {
    Collection<int[]> members =
        Groups.of(Vectors.indices(strata.length), row -> strata[row]).values();
    boolean people =
        members.size() >= MANY_STRATA
            && members.stream().allMatch(rows -> rows.length <= FEW_ROWS)
            && members.stream().anyMatch(rows -> rows.length > 2);
    return specification.stratum().filter(name -> people).stream()
        .map(
            name ->
                "The strata of %s have a few rows each. If they are people, shuffling within them ignores that an effect varies from one to the next, and gives false discoveries. Use --model with + (1 | %s)."
                    .formatted(name, Formula.quoted(name)));
  }
}

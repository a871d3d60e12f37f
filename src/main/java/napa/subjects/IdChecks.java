package napa.subjects;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import napa.error.Faults;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.formula.Formula;
import napa.io.cohort.CohortSource;
import napa.io.cohort.MissingCodes;
import napa.io.cohort.ScanIdentity;
import napa.io.table.dialect.Role;
import napa.math.Groups;
import napa.math.Vectors;
import napa.options.Option;

/** Signs that one id stands for several people, or that one person has several ids. */
final class IdChecks {
  /** A trait that differs within more of the ids is no slip of the pen. */
  private static final double MOST_SLIPS = 0.1;

  private static final Pattern ORIGIN =
      Pattern.compile(
          "(?i)(site|cent(er|re)|study|cohort|dataset|project|scanner|batch)(_?(id|name))?");

  /** Strata as small as this are more likely people than sites. */
  private static final int FEW_ROWS = 12;

  private static final int MANY_STRATA = 5;

  private final CohortSource source;
  private final Specification specification;
  private final List<Observation> rows;

  IdChecks(CohortSource source, Specification specification, List<Observation> rows) {
    this.source = source;
    this.specification = specification;
    this.rows = rows;
  }

  /** Refuses what leaves no doubt, and returns the doubts. */
  List<String> verify() {
    Map<String, List<Integer>> scansById =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    Observation::id,
                    TreeMap::new,
                    Collectors.flatMapping(row -> row.scans().stream(), Collectors.toList())));
    boolean repeated =
        scansById.values().stream()
            .anyMatch(own -> own.size() > 1 || source.repeats(own.get(0)) > 1);
    return source.attributeNames().stream()
        .flatMap(
            name ->
                (repeated && ScanIdentity.namesTrait(name)
                        ? oneEach(name, scansById)
                        : Role.namesPeople(name) || name.equalsIgnoreCase("id")
                            ? inOneUnit(name)
                            : Optional.<String>empty())
                    .stream())
        .toList();
  }

  Optional<String> smallStrata(int[] strata) {
    Collection<int[]> members =
        Groups.of(Vectors.indices(strata.length), row -> strata[row]).values();
    boolean people =
        specification.options().has(Option.SUBJECT_COLUMN)
            && rows.stream().map(Observation::unit).distinct().count() == rows.size()
            && members.size() >= MANY_STRATA
            && members.stream().allMatch(own -> own.length <= FEW_ROWS)
            && members.stream().anyMatch(own -> own.length > 2);
    return specification
        .stratum()
        .filter(name -> people)
        .map(
            name ->
                "The strata of %s have a few rows each. If they are people, shuffling within them ignores that an effect varies from one to the next, and gives false discoveries. Use --model with + (1 | %s)."
                    .formatted(name, Formula.quoted(name)));
  }

  /** An id must have one value of what cannot change. */
  private Optional<String> oneEach(String trait, Map<String, List<Integer>> scansById) {
    Optional<List<List<String>>> cells = new Faults().attempt(() -> source.cells(trait));
    MissingCodes codes = MissingCodes.of(specification.options().list(Option.MISSING_CODES));
    List<String> mixed =
        scansById.keySet().stream()
            .filter(
                id ->
                    cells.isPresent()
                        && ScanIdentity.differ(
                            SubjectColumn.inOneSpelling(
                                trait,
                                codes.blanked(
                                    scansById.getOrDefault(id, List.of()).stream()
                                        .flatMap(scan -> cells.get().get(scan).stream())
                                        .toList(),
                                    cell -> false))))
            .toList();
    String fault =
        "%s: '%s' differs between the rows of %d of the %d ids: %s."
            .formatted(
                rows.isEmpty() ? "" : source.scans().get(rows.get(0).scans().get(0)).file(),
                trait,
                mixed.size(),
                scansById.size(),
                Shortlist.of(mixed));
    if (mixed.size() > MOST_SLIPS * scansById.size()) {
      String origin = origin(scansById.getOrDefault(mixed.get(0), List.of()));
      throw new InputException(
          "%s So one id stands for several people. If each %s counts its ids anew, give a --model with (1 | subject:%s). Otherwise give each person an id of their own."
              .formatted(fault, origin, Formula.quoted(origin)));
    }
    return mixed.stream().findAny().map(id -> fault + " Check that each is one person.");
  }

  /** The column within which the ids most likely start again. */
  private String origin(List<Integer> scansOfOneId) {
    return source.attributeNames().stream()
        .filter(ORIGIN.asMatchPredicate())
        .findFirst()
        .orElse(
            ScanIdentity.differ(
                    scansOfOneId.stream().map(scan -> source.scans().get(scan).group()).toList())
                ? specification.options().get(Option.GROUP_COLUMN).orElse("group")
                : "site");
  }

  /** The rows that share an id in a further column must not count as independent, unasked. */
  private Optional<String> inOneUnit(String column) {
    List<String> cells = new Faults().attempt(() -> source.attribute(column)).orElse(List.of());
    if (cells.isEmpty()
        || SubjectColumn.repeatsIds(source, cells)
        || specification.isStratum(column)) {
      return Optional.empty();
    }
    Map<String, Set<String>> units =
        rows.stream()
            .filter(row -> !cells.get(row.scans().get(0)).isEmpty())
            .collect(
                Collectors.groupingBy(
                    row -> cells.get(row.scans().get(0)),
                    Collectors.mapping(Observation::unit, Collectors.toSet())));
    if (units.values().stream().allMatch(own -> own.size() == 1)) {
      return Optional.empty();
    }
    String fault =
        "The %d rows count as %d independent subjects, but the column %s has only %d different ids. Rows of one person are not independent, and can give false discoveries. Use --model with + (1 | %s)."
            .formatted(
                rows.size(),
                rows.stream().map(Observation::unit).distinct().count(),
                column,
                units.size(),
                Formula.quoted(column));
    if (Role.namesPeople(column) && !specification.options().has(Option.SUBJECT_COLUMN)) {
      throw new InputException(fault + " Or name the column of the people with --subject-column.");
    }
    return Optional.of(fault);
  }
}

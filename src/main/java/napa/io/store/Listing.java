package napa.io.store;

import static napa.options.Option.GROUP_COLUMN;
import static napa.options.Option.SUBJECT_COLUMN;
import static napa.options.Option.TABLE;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.io.Session;
import napa.io.cohort.CohortSource;
import napa.io.cohort.ImageSource;
import napa.io.cohort.MissingCodes;
import napa.io.cohort.Scan;
import napa.io.cohort.ScanSteps;
import napa.io.cohort.images.ImageCohort;
import napa.io.table.TableCohort;
import napa.io.table.dialect.Role;
import napa.io.table.listing.Ids;
import napa.math.Numerals;
import napa.options.Option;
import napa.options.Options;

/** The input of one addition: its scans, their covariates, and the images that they come from. */
final class Listing implements AutoCloseable {
  private final CohortSource cohort;
  private final Options input;
  private final List<Scan> scans;
  private final Map<String, String> respelled;
  private final List<ImageSource> sources;
  private final Map<String, List<String>> columns = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();

  Listing(Session session, Options input, Optional<Domain> stored, Manifest base) {
    if (base.averagesVisits()) {
      input.refuse(
          "a store of version 1, which averages a subject's rows. Make a new store",
          Option.SCAN_COLUMNS);
    }
    if (input.has(TABLE)) {
      input.refuse("a store of tables", Option.RESAMPLE, Option.SMOOTH);
    }
    this.input = input;
    this.cohort =
        input.get(TABLE).isPresent()
            ? TableCohort.open(
                session, input.with(Option.SCANS_APART, Boolean.toString(!base.averagesVisits())))
            : ImageCohort.open(session, input, stored);
    this.scans = cohort.scans();
    Set<String> known = base.bySubject().keySet();
    this.respelled =
        Ids.respelled(
            scans.stream().map(Scan::subject).collect(Collectors.toSet()),
            id -> known.contains(id) || base.isWithdrawn(id));
    warnings.addAll(Ids.respellingNote(respelled, "the input", "the store"));
    if (scans.stream().allMatch(scan -> scan.group().isEmpty())) {
      warnings.add("The input has no groups. If a column holds them, name it with --group-column.");
    }
    this.sources =
        cohort instanceof ImageCohort images
            ? images.sources()
            : Collections.nCopies(scans.size(), ImageSource.NONE);
  }

  CohortSource cohort() {
    return cohort;
  }

  int size() {
    return scans.size();
  }

  /** As the store spells it. */
  String subject(int scan) {
    String id = scans.get(scan).subject();
    return respelled.getOrDefault(id, id);
  }

  ImageSource source(int scan) {
    return sources.get(scan);
  }

  /** A column that cannot be a covariate stops no run that does not use it, so it stops nothing. */
  void readCovariates(MissingCodes codes) {
    List<String> names = cohort.attributeNames();
    for (String name : names.stream().distinct().filter(this::isCovariate).toList()) {
      try {
        if (names.stream().filter(name::equalsIgnoreCase).count() > 1) {
          throw new InputException("Two columns have that name.");
        }
        columns.put(name, codes.withoutCodes(cohort.attribute(name)));
      } catch (InputException unusable) {
        warnings.add("The column '" + name + "' is not stored. " + unusable.getMessage());
      }
    }
  }

  /** The stored columns of numbers that are declared to be levels, as by BIDS's {@code Levels}. */
  List<String> numberedLevels() {
    return columns.entrySet().stream()
        .filter(
            column ->
                cohort.hasLevels(column.getKey())
                    && column.getValue().stream()
                        .anyMatch(cell -> Numerals.parse(cell).isPresent()))
        .map(Map.Entry::getKey)
        .toList();
  }

  StoredScan row(int scan, ImageSource source, StoredValues values) {
    Map<String, String> cells = new HashMap<>();
    columns.forEach((name, column) -> cells.put(name, column.get(scan)));
    return new StoredScan(subject(scan), scans.get(scan).group(), cells, source, values);
  }

  List<String> warnings() {
    return Stream.of(
            cohort.warnings().stream(),
            warnings.stream(),
            Stream.of(
                    "Some images have another field of view than the store. What they lack is missing, and what lies beyond its grid is not kept.")
                .filter(text -> cohort.steps().has(ScanSteps.Step.PADDED)),
            cohort.spreadZeros().stream()
                .map(
                    any ->
                        "The scans differ in where they are 0, and smoothing took every zero for a value. If 0 means not measured, make a new store with --zero-is-missing or a --mask for each scan."))
        .flatMap(some -> some)
        .toList();
  }

  @Override
  public void close() {
    cohort.close();
  }

  private boolean isCovariate(String column) {
    return !Role.SUBJECT.isNamed(column, input)
        && Stream.of(
                "path",
                input.get(SUBJECT_COLUMN).orElse("subject"),
                input.get(GROUP_COLUMN).orElse("group"))
            .noneMatch(column::equalsIgnoreCase);
  }
}

package napa.io.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.Session;
import napa.io.Storage;
import napa.io.cohort.MissingCodes;
import napa.io.table.dialect.CsvWriter;
import napa.options.Options;

/** Changes and lists a cohort store. Every change is whole or absent, and is safe to repeat. */
public final class CohortStore {
  private static final String UNTOUCHED =
      "The original files, backups and earlier results are not touched.";

  private final Snapshots store;

  /** What a command has to say: its result, the state of the store after it, and any warnings. */
  public record Receipt(String text, String state, List<String> warnings) {}

  public CohortStore(Storage storage, String folder) {
    this.store = Snapshots.at(storage, folder);
  }

  /**
   * How an addition treats its input.
   *
   * @param replace whether the input wins where it contradicts the store
   * @param readmit ids, between commas, to take although they were removed
   * @param dropAbsent whether subjects whose files are missing are left out, and not refused
   */
  public record Rules(boolean replace, String readmit, boolean dropAbsent, MissingCodes codes) {}

  /** Adds what the store lacks, and makes the store if there is none. */
  public Receipt add(Session session, Options input, Rules rules) {
    try {
      store.requireStoreOrRoom();
      var addition = new Addition(session, store, input, rules, ids(rules.readmit, store.newest()));
      Manifest after = store.change(addition);
      return new Receipt(addition.describe(), after.describe(), addition.warnings());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Deletes all that the store has of some subjects, whose ids are given between commas. */
  public Receipt remove(String subjects) {
    try {
      store.requireStore();
      Manifest before = store.newest();
      Set<String> ids = ids(subjects, before);
      Set<String> known = before.bySubject().keySet();
      List<String> unknown =
          ids.stream().filter(id -> !known.contains(id) && !before.isWithdrawn(id)).toList();
      if (ids.isEmpty() || !unknown.isEmpty()) {
        // A killed addition may have left such a subject's values. A new snapshot sweeps them.
        store.change(
            (base, batch) ->
                store.hasBatchAfter(base.number())
                    ? Optional.of(base.without(List.of(), Set.of()))
                    : Optional.empty());
        throw new InputException(
            ("%s has no subject %s, so nobody was removed. Check the spelling with 'napa cohort"
                    + " list'. If the subject is yet to be added, delete its rows from the input.")
                .formatted(
                    store.name(),
                    Phrases.some(unknown.stream().map(id -> "'" + id + "'").toList())));
      }
      Manifest after =
          store.change((base, batch) -> Optional.of(base.without(scansOf(ids, base), ids)));
      return new Receipt(
          "Removed %s with %s: %s. %s"
              .formatted(
                  Phrases.count(ids.size(), "subject"),
                  Phrases.count(scansOf(ids, before).size(), "scan"),
                  Phrases.some(ids),
                  UNTOUCHED),
          after.describe(),
          List.of());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Deletes the scans that have one of the given values in each of the given columns. Nobody is
   * withdrawn by that.
   *
   * @param subjects ids between commas, or none for the scans of everybody
   */
  public Receipt removeScans(Optional<String> subjects, Map<String, List<String>> where) {
    try {
      store.requireStore();
      List<StoredScan> deleted = new ArrayList<>();
      Manifest after =
          store.change(
              (base, batch) -> {
                deleted.clear();
                deleted.addAll(matching(base, subjects, where));
                return Optional.of(base.without(deleted, Set.of()));
              });
      return new Receipt(
          Phrases.deleted(deleted)
              + " A list that still has them will add them again. "
              + UNTOUCHED,
          after.describe(),
          List.of());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Each id and each value must match, since one that does not may be a typing mistake. */
  private List<StoredScan> matching(
      Manifest manifest, Optional<String> subjects, Map<String, List<String>> where) {
    Set<String> ids =
        subjects.map(text -> ids(text, manifest)).orElse(manifest.bySubject().keySet());
    List<StoredScan> found =
        scansOf(ids, manifest).stream()
            .filter(
                scan ->
                    where.entrySet().stream()
                        .allMatch(
                            column ->
                                column.getValue().stream()
                                    .anyMatch(value -> scan.has(column.getKey(), value))))
            .toList();
    List<String> unmatched = new ArrayList<>();
    where.forEach(
        (column, values) ->
            values.stream()
                .filter(value -> found.stream().noneMatch(scan -> scan.has(column, value)))
                .forEach(value -> unmatched.add(column + "=" + value)));
    ids.stream()
        .filter(
            id ->
                subjects.isPresent() && found.stream().noneMatch(scan -> scan.subject().equals(id)))
        .forEach(id -> unmatched.add("subject " + id));
    if (!unmatched.isEmpty()) {
      throw new InputException(
          "%s has no scan that meets all the conditions with %s, so nothing was deleted. See its scans with 'napa cohort list'."
              .formatted(store.name(), Phrases.some(unmatched)));
    }
    return found;
  }

  private static List<StoredScan> scansOf(Set<String> ids, Manifest manifest) {
    return manifest.scans().stream().filter(scan -> ids.contains(scan.subject())).toList();
  }

  /** The subject table as CSV, one row a scan. */
  public Receipt list() {
    var bytes = new ByteArrayOutputStream();
    try {
      store.requireStore();
      Manifest manifest = store.newest();
      List<String> columns = manifest.columns();
      try (CsvWriter csv = new CsvWriter(bytes)) {
        csv.row(row("subject", "group", columns.stream(), "path"));
        for (StoredScan scan : manifest.scans()) {
          csv.row(
              row(
                  scan.subject(),
                  scan.group(),
                  columns.stream().map(scan::covariate),
                  scan.source().path()));
        }
      }
      return new Receipt(bytes.toString(UTF_8).stripTrailing(), manifest.describe(), List.of());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> row(
      String subject, String group, Stream<String> covariates, String path) {
    List<String> cells = new ArrayList<>(List.of(subject, group));
    covariates.forEach(cells::add);
    cells.add(path);
    return cells;
  }

  /** An id that holds a comma can be named on its own. */
  private static Set<String> ids(String text, Manifest manifest) {
    String whole = text.strip();
    if (manifest.bySubject().containsKey(whole) || manifest.isWithdrawn(whole)) {
      return Set.of(whole);
    }
    return Stream.of(whole.split(","))
        .map(String::strip)
        .filter(id -> !id.isEmpty())
        .collect(Collectors.toCollection(TreeSet::new));
  }
}

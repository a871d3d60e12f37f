package napa.io.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import napa.io.cohort.Labels;

/**
 * What becomes of one subject when it is listed. Scans are recognised by their values. Whatever
 * only adds to the store is taken: a further scan, a new column, a cell that was empty. Whatever
 * contradicts it is a conflict, in which the listing wins if it is allowed to.
 */
final class Revision {
  enum Kind {
    NEW,
    EXTENDED,
    REPLACED,
    UNCHANGED
  }

  /** From the surest to the weakest, since two scans of a subject may have equal values. */
  private static final List<BiPredicate<StoredScan, StoredScan>> LIKENESSES =
      List.of(
          (old, listed) ->
              old.source().equals(listed.source()) && agree(old.group(), listed.group()),
          (old, listed) -> agree(old.group(), listed.group()),
          (old, listed) -> true);

  private final List<StoredScan> scans = new ArrayList<>();
  private final List<String> conflicts = new ArrayList<>();
  private final boolean isNew;
  private boolean extended;
  private boolean keepsUnlisted;

  Revision(List<StoredScan> stored, List<StoredScan> listed, boolean replace) {
    this.isNew = stored.isEmpty();
    List<StoredScan> unlisted = new ArrayList<>(stored);
    List<StoredScan> unknown = new ArrayList<>(listed);
    for (var alike : LIKENESSES) {
      for (StoredScan scan : List.copyOf(unknown)) {
        Optional<StoredScan> match =
            unlisted.stream()
                .filter(old -> old.values().digest().equals(scan.values().digest()))
                .filter(old -> alike.test(old, scan))
                .findFirst();
        if (match.isPresent()) {
          unlisted.remove(match.get());
          unknown.remove(scan);
          scans.add(merge(match.get(), scan));
        }
      }
    }
    scans.addAll(unknown);
    extended |= !unknown.isEmpty();
    if (!unlisted.isEmpty() && !unknown.isEmpty()) {
      String path = unknown.get(0).source().path();
      conflicts.add((path.isEmpty() ? "the table" : path) + " has other values than are stored");
    } else if (!unlisted.isEmpty() && replace) {
      conflicts.add("has fewer scans");
    } else {
      scans.addAll(unlisted);
      keepsUnlisted = !unlisted.isEmpty();
    }
  }

  List<StoredScan> scans() {
    return scans;
  }

  List<String> conflicts() {
    return conflicts;
  }

  boolean keepsUnlisted() {
    return keepsUnlisted;
  }

  Kind kind() {
    if (isNew) {
      return Kind.NEW;
    }
    return !conflicts.isEmpty() ? Kind.REPLACED : extended ? Kind.EXTENDED : Kind.UNCHANGED;
  }

  private StoredScan merge(StoredScan old, StoredScan listed) {
    Map<String, String> covariates = StoredScan.byColumn(old.covariates());
    listed
        .covariates()
        .forEach(
            (column, cell) -> covariates.put(column, merge(column, old.covariate(column), cell)));
    String group = merge("group", old.group(), listed.group());
    return new StoredScan(old.subject(), group, covariates, listed.source(), old.values());
  }

  private String merge(String column, String old, String listed) {
    if (agree(old, listed)) {
      return old;
    }
    if (old.isEmpty()) {
      extended = true;
    } else {
      conflicts.add("%s is '%s', but '%s' is stored".formatted(column, listed, old));
    }
    return listed;
  }

  private static boolean agree(String one, String other) {
    return Labels.key(one).equals(Labels.key(other));
  }
}

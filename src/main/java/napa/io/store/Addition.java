package napa.io.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.Session;
import napa.io.cohort.ImageSource;
import napa.io.cohort.ScanSteps;
import napa.io.store.Revision.Kind;
import napa.options.Option;
import napa.options.Options;

/** Works out the snapshot that results from adding some input, reading only what it must. */
final class Addition implements Snapshots.Change {
  private final Session session;
  private final Snapshots store;
  private final Options input;
  private final CohortStore.Rules rules;
  private final Set<String> readmitted;
  private final List<String> warnings = new ArrayList<>();
  private final Map<Kind, Integer> counts = new EnumMap<>(Kind.class);
  private final List<StoredScan> deleted = new ArrayList<>();
  private int scansRead;

  Addition(
      Session session,
      Snapshots store,
      Options input,
      CohortStore.Rules rules,
      Set<String> readmitted) {
    this.session = session;
    this.store = store;
    this.input = input;
    this.rules = rules;
    this.readmitted = readmitted;
  }

  @Override
  public Optional<Manifest> apply(Manifest base, String batch) throws IOException {
    warnings.clear();
    counts.clear();
    deleted.clear();
    String valueColumn = valueColumn(base);
    Spaces spaces = new Spaces(store, base);
    try (Listing listing = new Listing(session, input, spaces.whole(), base)) {
      spaces
          .misplaced(session.storage(), base)
          .ifPresent(
              fault -> {
                throw new InputException(fault);
              });
      ScanSteps steps = listing.cohort().steps().asked();
      if (!base.scans().isEmpty() && !steps.equals(base.steps())) {
        throw new InputException(
            "The store %s was made with %s, but this addition has %s. Give the same as before, or use a new store."
                .formatted(store.name(), base.steps().options(), steps.options()));
      }
      warnings.addAll(spaces.admit(listing.cohort().domain()));
      listing.readCovariates(rules.codes());
      List<StoredScan> scans = revise(base, read(listing, base, spaces, batch));
      requireOwnImages(scans);

      warnings.addAll(0, listing.warnings());
      Manifest next = base.with(scans, valueColumn, listing.numberedLevels(), steps);
      boolean same =
          next.scans().equals(base.scans()) && next.categorical().equals(base.categorical());
      return same ? Optional.empty() : Optional.of(next);
    }
  }

  List<String> warnings() {
    return warnings;
  }

  String describe() {
    return Stream.of(Kind.values())
            .map(kind -> counts.getOrDefault(kind, 0) + " " + kind.name().toLowerCase(Locale.ROOT))
            .collect(
                Collectors.joining(
                    ", ", "Subjects: ", ". Read " + Phrases.count(scansRead, "scan") + "."))
        + (deleted.isEmpty() ? "" : " " + Phrases.deleted(deleted));
  }

  /** The listed scans with their values, which come from the store where the image is the same. */
  private List<StoredScan> read(Listing listing, Manifest base, Spaces spaces, String batch)
      throws IOException {
    Map<String, List<StoredScan>> stored = base.bySubject();
    Map<Integer, List<StoredValues>> toRead = new HashMap<>();
    List<StoredScan> rows = new ArrayList<>();
    Set<String> withdrawn = new TreeSet<>();
    Set<String> imageless = new TreeSet<>();
    for (int scan = 0; scan < listing.size(); scan++) {
      String subject = listing.subject(scan);
      ImageSource source = listing.source(scan);
      List<StoredScan> own = stored.getOrDefault(subject, List.of());
      Optional<StoredScan> same =
          own.stream().filter(old -> isSameImage(old.source(), source)).findFirst();
      if (base.isWithdrawn(subject) && !readmitted.contains(subject)) {
        withdrawn.add(subject);
      } else if (same.isPresent()) {
        rows.add(listing.row(scan, same.get().source(), same.get().values()));
        if (source.isMissing()) {
          imageless.add(subject);
        }
      } else {
        toRead.put(scan, own.stream().map(StoredScan::values).toList());
      }
    }
    if (rules.dropAbsent()) {
      Set<String> absent =
          toRead.keySet().stream()
              .filter(scan -> listing.cohort().absence(scan).isPresent())
              .map(listing::subject)
              .collect(Collectors.toCollection(TreeSet::new));
      toRead.keySet().removeIf(scan -> absent.contains(listing.subject(scan)));
      rows.removeIf(row -> absent.contains(row.subject()));
      warn(absent, "Left out %s whose files are missing: %s.");
    }
    listing
        .cohort()
        .requireSound(toRead.keySet().stream().mapToInt(scan -> scan).sorted().toArray());
    warn(withdrawn, "Left out %s that had been removed: %s. Delete the rows, or use --readmit.");
    warn(imageless, "Kept the stored values of %s whose images are gone: %s.");
    scansRead = toRead.size();
    if (!toRead.isEmpty()) {
      new ValueWriter(store, batch, spaces.fileFor(listing.cohort().domain(), batch), toRead)
          .write(session.context(), listing.cohort())
          .forEach((scan, values) -> rows.add(listing.row(scan, listing.source(scan), values)));
    }
    return rows;
  }

  private List<StoredScan> revise(Manifest base, List<StoredScan> listed) {
    Map<String, List<StoredScan>> subjects = base.bySubject();
    List<String> conflicts = new ArrayList<>();
    Set<String> partly = new TreeSet<>();
    Set<String> unusual = new TreeSet<>();
    listed.stream()
        .sorted(StoredScan.ORDER)
        .collect(Collectors.groupingBy(StoredScan::subject, TreeMap::new, Collectors.toList()))
        .forEach(
            (id, scans) -> {
              var revision =
                  new Revision(
                      subjects.getOrDefault(id, List.of()),
                      scans,
                      rules.replace(),
                      base.averagesVisits());
              deleted.addAll(revision.deleted());
              unusual.addAll(revision.unusual());
              subjects.put(id, revision.scans());
              counts.merge(revision.kind(), 1, Integer::sum);
              revision.conflicts().stream()
                  .distinct()
                  .forEach(what -> conflicts.add("subject " + id + ": " + what));
              if (revision.keepsUnlisted()) {
                partly.add(id);
              }
            });
    if (!conflicts.isEmpty() && !rules.replace()) {
      throw new InputException(
          "The input contradicts the store %s, so nothing was added:%s\n%s"
              .formatted(store.name(), Phrases.lines(conflicts), advice(base)));
    }
    if (!unusual.isEmpty()) {
      warnings.add(
          "Some scans were added beside their subjects' stored ones, from which they differ only in %s. If they were meant as corrections, delete the old ones with 'napa cohort remove --subject ID --where COLUMN=VALUE'."
              .formatted(Phrases.some(unusual)));
    }
    warn(partly, "Kept stored scans that are not listed, of %s: %s. --replace would delete them.");
    return subjects.values().stream().flatMap(List::stream).toList();
  }

  private String advice(Manifest base) {
    if (deleted.isEmpty()) {
      return "If the input is right, add --replace.";
    }
    return (base.averagesVisits()
            ? "This store averages a subject's rows, so for a further visit list all of them, and add --replace."
            : "To give a subject a further scan, list its earlier ones too, with a column such as visit that tells them apart.")
        + " If the input corrects a scan, --replace deletes the stored values and takes the new ones.";
  }

  private String valueColumn(Manifest base) {
    String given = input.get(Option.VALUE_COLUMN).orElse(base.valueColumn());
    if (!base.valueColumn().isEmpty() && !base.valueColumn().equalsIgnoreCase(given)) {
      throw new InputException(
          "--value-column is '%s', but the store %s holds '%s'. Keep a store for each measure."
              .formatted(given, store.name(), base.valueColumn()));
    }
    return given;
  }

  private void warn(Set<String> subjects, String message) {
    if (!subjects.isEmpty()) {
      warnings.add(
          message.formatted(Phrases.count(subjects.size(), "subject"), Phrases.some(subjects)));
    }
  }

  /** An image may be archived once it is stored. A table has to be read to be compared. */
  private static boolean isSameImage(ImageSource stored, ImageSource listed) {
    return !listed.equals(ImageSource.NONE)
        && stored.path().equals(listed.path())
        && stored.frame() == listed.frame()
        && stored.series() == listed.series()
        && (listed.isMissing() || stored.stamp().equals(listed.stamp()));
  }

  /** A run from images refuses this too, but here the two rows may come in different batches. */
  private static void requireOwnImages(List<StoredScan> scans) {
    Map<String, StoredScan> seen = new HashMap<>();
    for (StoredScan scan : scans) {
      StoredScan earlier = seen.put(scan.source().frame() + " " + scan.source().stamp(), scan);
      if (earlier != null && !scan.source().equals(ImageSource.NONE)) {
        throw new InputException(
            "The same image, %s, is listed for subject %s and for subject %s. Give each row an image of its own."
                .formatted(scan.source().path(), earlier.subject(), scan.subject()));
      }
    }
  }
}

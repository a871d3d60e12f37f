package napa.io.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Grid;
import napa.geometry.Points;
import napa.io.Storage;
import napa.io.cohort.Labels;
import napa.io.image.Image;
import napa.io.image.Images;
import napa.io.space.Codec;
import napa.io.space.SpaceFile;
import napa.io.space.StoreCodec;
import napa.io.table.layout.PointSets;
import org.apache.hadoop.fs.Path;

/** The locations of a snapshot: one grid or set of surfaces, or those of any of its tables. */
final class Spaces {
  private final Snapshots store;
  private final Map<StoredFile, Domain> parts = new LinkedHashMap<>();

  private boolean isVersionOne;

  Spaces(Snapshots store, Manifest manifest) throws IOException {
    this.store = store;
    for (StoredFile file : manifest.spaces()) {
      byte[] bytes = store.read(file, manifest.number(), Snapshots.RESTORE);
      parts.put(file, SpaceFile.decode(bytes));
      isVersionOne |= SpaceFile.version(bytes) == 1;
    }
  }

  /** None if the store has no scans. */
  Optional<Domain> whole() {
    return parts.size() < 2
        ? parts.values().stream().findFirst()
        : Optional.of(
            PointSets.union(parts.values().stream().map(Points::copyOf).toArray(Points[]::new)));
  }

  /** Says so if the first image has a .mat file, which the stored grid knows nothing of. */
  Optional<String> misplaced(Storage storage, Manifest manifest) {
    Optional<Grid> grid = whole().flatMap(domain -> codec(domain).grid());
    if (grid.isEmpty() || !isVersionOne) {
      return Optional.empty();
    }
    try {
      Path first = storage.resolve(manifest.scans().get(0).source().path());
      if (Images.matFile(storage, first).isEmpty()) {
        return Optional.empty();
      }
      try (Image image = Images.open(storage, first)) {
        return Optional.of(image.header())
            .filter(header -> !header.isPlacedAs(grid.get()))
            .map(
                header ->
                    "The store %s was made without the .mat file beside %s, which places the images differently: left and right may be swapped. Add the images to a new store."
                        .formatted(store.name(), header.file()));
      }
    } catch (InputException | UncheckedIOException unreachable) {
      // A store needs none of its images.
      return Optional.empty();
    }
  }

  /** For each space that is not the whole, the numbers that its locations have in the whole. */
  Map<StoredFile, int[]> places(Domain whole) {
    Map<StoredFile, int[]> places = new LinkedHashMap<>();
    if (parts.size() > 1) {
      Points union = Points.copyOf(whole);
      parts.forEach(
          (file, part) -> places.put(file, PointSets.numbersIn(union, Points.copyOf(part))));
    }
    return places;
  }

  /** The file that already holds these locations, or else a new one. */
  StoredFile fileFor(Domain domain, String batch) throws IOException {
    for (var part : parts.entrySet()) {
      if (same(part.getValue(), domain)) {
        return part.getKey();
      }
    }
    return store.write(batch, "space", SpaceFile.encode(domain));
  }

  /** Refuses locations that cannot join the stored ones, and returns warnings about others. */
  List<String> admit(Domain given) {
    Domain stored = whole().orElse(given);
    String held = codec(stored).contents();
    String offered = codec(given).contents();
    if (!held.equals(offered)) {
      throw refusal("holds %s, but the input has %s".formatted(held, offered), "kind of input");
    }
    if (same(stored, given)) {
      return List.of();
    }
    StoreCodec.Fixed fixed = codec(stored).fixed().orElse(null);
    if (fixed != null) {
      throw refusal(
          "was made with other %s: it has %s, and the input gives %s"
              .formatted(fixed.what(), Phrases.count(stored.size(), "location"), given.size()),
          fixed.options());
    }
    Points union = PointSets.union(Points.copyOf(stored), Points.copyOf(given));
    if (union.size() == stored.size() + given.size()) {
      throw refusal("shares no location with the table", "coordinates and series");
    }
    List<String> warnings = new ArrayList<>();
    warnings.add(
        ("The table has %s that the store lacks, and lacks %s of the store's. A subject's value"
                + " counts as missing wherever it has none.")
            .formatted(
                Phrases.count(union.size() - stored.size(), "location"),
                union.size() - given.size()));
    PointSets.nearDuplicates(store.name(), union).ifPresent(warnings::add);
    return warnings;
  }

  private InputException refusal(String fault, String what) {
    return new InputException(
        "The store %s %s. Give the same %s as before, or use a new store."
            .formatted(store.name(), fault, what));
  }

  private static StoreCodec codec(Domain domain) {
    return Codec.of(domain).stored();
  }

  private static boolean same(Domain one, Domain other) {
    if (one.size() != other.size()
        || !seriesKeys(one).equals(seriesKeys(other))
        || !Arrays.equals(codec(one).topology(), codec(other).topology())) {
      return false;
    }
    return IntStream.range(0, one.size())
        .allMatch(
            at ->
                one.series(at) == other.series(at)
                    && IntStream.range(0, one.dimensions())
                        .allMatch(axis -> one.position(at, axis) == other.position(at, axis)));
  }

  private static List<String> seriesKeys(Domain domain) {
    return domain.seriesNames().stream().map(Labels::key).toList();
  }
}

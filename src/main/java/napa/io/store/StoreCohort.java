package napa.io.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Tiling;
import napa.io.Session;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Scan;
import napa.io.cohort.ScanIdentity;
import napa.io.cohort.ScanSteps;
import napa.io.cohort.TileRecord;
import napa.io.store.ValueReader.Wanted;
import napa.options.Option;
import napa.options.Options;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** The snapshot of a store that was the newest when it was opened. */
public final class StoreCohort implements CohortSource {
  private static final int VALUES_PER_TASK = 1 << 26;

  private final Session session;
  private final List<String> warnings;
  private final Snapshots store;
  private final Manifest manifest;
  private final Domain domain;
  private final Map<StoredFile, int[]> places;
  private final List<Scan> scans;

  private StoreCohort(Session session, String folder) throws IOException {
    this.session = session;
    this.store = Snapshots.at(session.storage(), folder);
    store.requireStore();
    this.manifest = store.newest();
    String origin = store.name();
    Spaces spaces = new Spaces(store, manifest);
    this.domain =
        spaces
            .whole()
            .orElseThrow(
                () ->
                    new InputException(
                        origin + " has no subjects. Add some with 'napa cohort add'."));
    this.warnings = spaces.misplaced(session.storage(), manifest).stream().toList();
    this.places = spaces.places(domain);
    this.scans =
        manifest.scans().stream()
            .map(scan -> new Scan(scan.subject(), scan.group(), origin))
            .toList();
  }

  public static CohortSource open(Session session, Options input) {
    input.refuse(
        "--store, which keeps the input that 'cohort add' was given",
        Option.in(Option.Scope.INPUT).stream()
            .filter(option -> !option.equals(Option.STORE))
            .toArray(Option<?>[]::new));
    try {
      return new StoreCohort(session, input.get(Option.STORE).orElseThrow());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public Domain domain() {
    return domain;
  }

  @Override
  public List<Scan> scans() {
    return scans;
  }

  @Override
  public Map<String, List<String>> labels() {
    return ScanIdentity.withEntities(
        attributeNames().stream().collect(Collectors.toMap(name -> name, this::attribute)),
        manifest.scans().stream().map(scan -> scan.source().path()).toList());
  }

  @Override
  public int series(int scan) {
    return manifest.scans().get(scan).source().series();
  }

  @Override
  public boolean hasLevels(String column) {
    return manifest.categorical().stream().anyMatch(column::equalsIgnoreCase);
  }

  @Override
  public List<String> attributeNames() {
    return manifest.columns();
  }

  @Override
  public List<String> attribute(String column) {
    List<String> names = attributeNames();
    if (names.stream().noneMatch(column::equalsIgnoreCase)) {
      throw new InputException(
          "'%s' is not a column of covariates in %s. %s"
              .formatted(
                  column,
                  store.name(),
                  names.isEmpty() ? "There is none." : "Choose from " + Phrases.some(names) + "."));
    }
    return manifest.scans().stream().map(scan -> scan.covariate(column)).toList();
  }

  @Override
  public JavaRDD<TileRecord> records(Broadcast<Tiling> tiling, int[] numbers) {
    List<Wanted> wanted = new ArrayList<>();
    for (int number : numbers) {
      StoredScan scan = manifest.scans().get(number);
      wanted.add(new Wanted(number, scan.subject(), scan.values()));
    }
    JavaSparkContext spark = session.context();
    long cores = session.cores();
    long rounds = 1 + (long) numbers.length * domain.size() / VALUES_PER_TASK / cores;
    int tasks = (int) Math.max(1, Math.min(numbers.length, cores * rounds));
    return new ValueReader(store, manifest.number(), places, tiling)
        .read(spark.parallelize(wanted, tasks));
  }

  @Override
  public ScanSteps steps() {
    return manifest.steps();
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }
}

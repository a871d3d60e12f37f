package napa.io.cohort.images;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.Faults;
import napa.error.InputException;
import napa.io.Session;
import napa.io.Storage;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Scan;
import napa.io.cohort.ScanIdentity;
import napa.io.image.Image;
import napa.io.table.dialect.BareRows;
import napa.io.table.listing.SubjectTable;
import napa.options.Option;
import napa.options.Options;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;

/** A subjects file with a file for each row, or with one stack for all of them. */
abstract class ListedCohort implements CohortSource {
  /** About a second's work on whole brains: enough to outweigh a task's cost, and to balance. */
  private static final int FILES_PER_PARTITION = 128;

  private static final long VALUES_PER_TASK = 4 << 20;

  final Session session;
  final Storage storage;
  final Path subjects;
  final SubjectTable table;
  final ImageListing listing;
  private final List<Scan> scans;
  private final Faults faults;
  private final BiFunction<Storage, Path, Image> stacks;

  /** Takes the option that names the files, and how a stack of them is opened. */
  ListedCohort(
      Session session,
      Options input,
      Faults faults,
      Option<String> files,
      BiFunction<Storage, Path, Image> stacks) {
    boolean unlisted =
        !input.has(Option.SUBJECTS)
            && input.has(files)
            && (input.has(Option.DESIGN) || input.has(Option.ONE_SAMPLE));
    String subjectsFile =
        input
            .get(unlisted ? files : Option.SUBJECTS)
            .orElseThrow(
                () ->
                    new InputException(
                        StringUtils.capitalize(files.name())
                            + " need --subjects, with each subject's group."));
    this.session = session;
    this.faults = faults;
    this.stacks = stacks;
    this.storage = session.storage();
    this.subjects = storage.resolve(subjectsFile);
    if (unlisted && ImageListing.isList(subjectsFile)) {
      this.table =
          SubjectTable.ofStack(
              Storage.display(subjects), BareRows.lines(storage, subjects).size(), input, faults);
    } else if (unlisted) {
      try (Image stack = stacks.apply(storage, subjects)) {
        this.table =
            SubjectTable.ofStack(stack.header().file(), stack.header().frameCount(), input, faults);
      }
    } else {
      this.table = SubjectTable.read(storage, subjects, input, faults);
    }
    table.requireGroups();
    this.listing = ImageListing.of(storage, subjects, table, input, files);
    this.scans = listing.scans().stream().map(ScanFile::scan).toList();
  }

  @Override
  public List<Scan> scans() {
    return scans;
  }

  @Override
  public List<String> attributeNames() {
    return table.columnNames();
  }

  @Override
  public List<String> attribute(String column) {
    List<String> cells = table.column(column);
    return listing.scans().stream().map(file -> cells.get(file.row())).toList();
  }

  @Override
  public Optional<List<String>> listedOrder() {
    return Optional.of(table.scans().stream().map(Scan::subject).distinct().toList());
  }

  @Override
  public Optional<int[]> listedRows() {
    return Optional.of(listing.scans().stream().mapToInt(ScanFile::row).toArray());
  }

  @Override
  public Map<String, List<String>> labels() {
    Map<String, List<String>> columns = new HashMap<>();
    for (String name : attributeNames()) {
      // As it is written, since an unused column may hold anything.
      new Faults()
          .attempt(() -> table.text(name))
          .filter(cells -> !name.equalsIgnoreCase("path"))
          .ifPresent(
              cells ->
                  columns.put(
                      name, listing.scans().stream().map(file -> cells.get(file.row())).toList()));
    }
    return ScanIdentity.withEntities(
        columns, listing.scans().stream().map(file -> file.path().toString()).toList());
  }

  @Override
  public boolean hasLevels(String column) {
    return table.hasLevels(column);
  }

  @Override
  public List<String> commentedOut() {
    return table.commentedOut();
  }

  @Override
  public boolean shareFile(int scan, int other) {
    ScanFile one = listing.scans().get(scan);
    ScanFile two = listing.scans().get(other);
    return one.exists() && one.path().equals(two.path()) && one.frame() == two.frame();
  }

  @Override
  public Faults faults() {
    return faults;
  }

  @Override
  public Optional<String> absence(int scan) {
    return listing.scans().get(scan).file().absence();
  }

  @Override
  public void requireFiles(int[] scans, Faults found) {
    CohortSource.super.requireFiles(scans, found);
    listing.requireDistinct(Arrays.stream(scans).mapToObj(listing.scans()::get).toList(), found);
  }

  @Override
  public List<String> warnings() {
    return Stream.of(table.warnings(), listing.warnings(), warningsOfFiles())
        .flatMap(List::stream)
        .toList();
  }

  List<String> warningsOfFiles() {
    return List.of();
  }

  /** Refuses the options that only a table of values has, and some others. */
  static void refuseThoseOfTables(Options input, String context, Option<?>... others) {
    input.refuse(
        context,
        Option.TABLE,
        Option.VALUE_COLUMN,
        Option.COORDINATES,
        Option.SCAN_COLUMNS,
        Option.COLUMNS,
        Option.EDGES,
        Option.EDGE_SEPARATOR);
    input.refuse(context, others);
  }

  JavaRDD<ImageTask> tasks(int[] scans) {
    Map<Path, ImageTask> tasks = new LinkedHashMap<>();
    for (int scan : scans) {
      ScanFile file = listing.scans().get(scan);
      tasks
          .computeIfAbsent(
              file.path(),
              path -> new ImageTask(path, listing.stackedRows(path), new ArrayList<>()))
          .wanted()
          .add(new ImageTask.Wanted(file.frame(), scan, series(scan)));
    }
    return spread(tasks.values().stream().flatMap(this::split).toList());
  }

  JavaRDD<ImageTask> spread(List<ImageTask> tasks) {
    return session.context().parallelize(tasks, partitions(tasks.size()));
  }

  /** Several tasks read a large stack, unless it can be read only from its start. */
  private Stream<ImageTask> split(ImageTask task) {
    List<ImageTask.Wanted> sorted =
        task.wanted().stream().sorted(Comparator.comparingInt(ImageTask.Wanted::frame)).toList();
    int parts = sorted.size() > 1 ? parts(task.path(), sorted.size()) : 1;
    return IntStream.range(0, parts)
        .mapToObj(
            k ->
                new ImageTask(
                    task.path(),
                    task.stackedRows(),
                    List.copyOf(
                        sorted.subList(
                            k * sorted.size() / parts, (k + 1) * sorted.size() / parts))));
  }

  private int parts(Path stack, int frames) {
    try (Image image = stacks.apply(storage, stack)) {
      long values = image.isSeekable() ? (long) frames * image.header().frameSize() : 0;
      return (int) Math.min(frames, 1 + values / VALUES_PER_TASK);
    }
  }

  /** A whole number of rounds of all cores, so that none idles through the last. */
  private int partitions(int files) {
    int cores = session.cores();
    int rounds = Math.max(2, (int) Math.ceil((double) files / cores / FILES_PER_PARTITION));
    return Math.max(1, Math.min(files, cores * rounds));
  }
}

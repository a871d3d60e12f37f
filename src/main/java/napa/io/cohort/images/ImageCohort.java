package napa.io.cohort.images;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.cohort.CohortSource;
import napa.io.cohort.ImageSource;
import napa.io.cohort.Input;
import napa.io.cohort.InputOption;
import napa.io.cohort.Scan;
import napa.io.cohort.TileRecord;
import napa.io.cohort.images.ImageTask.Wanted;
import napa.io.image.Header;
import napa.io.image.Image;
import napa.io.image.Images;
import napa.io.table.SubjectTable;
import napa.space.Domain;
import napa.space.Tiling;
import napa.space.Voxels;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.TaskCompletionListener;

/** A subjects file with an image for each row: volumes, or values on a surface. */
public final class ImageCohort implements CohortSource {
  /** About a second's work on whole brains: enough to outweigh a task's cost, and to balance. */
  private static final int FILES_PER_PARTITION = 128;

  private final JavaSparkContext spark;
  private final Storage storage;
  private final SubjectTable table;
  private final ImageListing listing;
  private final Series series;
  private final CaveatLog caveats;
  private final Space space;
  private final Domain domain;

  private ImageCohort(SparkSession session, Input input, Optional<Domain> stored) {
    input.refuse(
        "images",
        InputOption.TABLE,
        InputOption.STATISTICS,
        InputOption.VALUE_COLUMN,
        InputOption.COORDINATES);
    String subjectsFile =
        input
            .get(InputOption.SUBJECTS)
            .orElseThrow(
                () -> new InputException("Images need --subjects, with each subject's group."));
    this.spark = JavaSparkContext.fromSparkContext(session.sparkContext());
    this.storage = Storage.of(session);
    Path subjects = storage.resolve(subjectsFile);
    this.table = SubjectTable.read(storage, subjects, input);
    this.series = Series.of(table, input);
    this.listing = ImageListing.of(storage, subjects, table, input);
    this.caveats = new CaveatLog(session.sparkContext());
    Optional<String> mask = input.get(InputOption.MASK);
    Optional<String> surface = input.get(InputOption.SURFACE);
    if (surface.isPresent()) {
      SurfaceSpace surfaces = SurfaceSpace.of(storage, surface.get(), series);
      this.space = surfaces;
      this.domain = surfaces.domain(storage, series, mask);
      if (stored.isEmpty()) {
        surfaces.align(domain, reference(), series.ofRow()[listing.reference().row()]);
      }
    } else if (stored.orElse(null) instanceof Voxels voxels) {
      VolumeSpace volumes = new VolumeSpace("the store");
      this.space = volumes;
      this.domain =
          mask.map(
                  file ->
                      volumes.masked(storage, voxels.grid(), storage.resolve(file), caveats::note))
              .orElse(voxels);
      input.refuse("volumes", InputOption.SERIES);
    } else {
      Header reference = reference();
      this.space = new VolumeSpace(reference.file());
      this.domain =
          VolumeSpace.domain(storage, reference, mask.map(storage::resolve), caveats::note);
      input.refuse("volumes", InputOption.SERIES);
    }
  }

  /** Reads the subjects file, the mask or surfaces, and the first image, whose grid all share. */
  public static CohortSource open(SparkSession spark, Input input) {
    return open(spark, input, Optional.empty());
  }

  /**
   * Opens images that are to join those of a store, if it has any. Then no image is read yet, and
   * volumes take the store's grid and, unless another is given, its mask.
   */
  public static ImageCohort open(SparkSession spark, Input input, Optional<Domain> stored) {
    return new ImageCohort(spark, input, stored);
  }

  /** Where each scan's values lie, found without opening any image. */
  public List<ImageSource> sources() {
    List<ScanFile> files = listing.scans();
    return ImageListing.inParallel(
        files.size(), scan -> files.get(scan).source(storage, series.ofRow()));
  }

  @Override
  public Domain domain() {
    return domain;
  }

  @Override
  public List<Scan> scans() {
    return listing.scans().stream().map(ScanFile::scan).toList();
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
  public JavaRDD<TileRecord> records(Broadcast<Tiling> tiling, int[] scans) {
    listing.requireUsable(Arrays.stream(scans).mapToObj(listing.scans()::get).toList());
    List<ImageTask> tasks = tasks(scans);
    return read(
        spark.parallelize(tasks, partitions(tasks.size())), storage, space, tiling, caveats);
  }

  @Override
  public List<String> warnings() {
    return Stream.of(table.warnings(), listing.warnings(), caveats.warnings())
        .flatMap(List::stream)
        .toList();
  }

  private static JavaRDD<TileRecord> read(
      JavaRDD<ImageTask> tasks,
      Storage storage,
      Space space,
      Broadcast<Tiling> tiling,
      CaveatLog caveats) {
    return tasks
        .mapPartitions(
            files -> {
              var reader = new TileReader(storage, space, tiling.value(), files, caveats::note);
              TaskCompletionListener closing = task -> reader.close();
              TaskContext.get().addTaskCompletionListener(closing);
              return reader;
            })
        .flatMap(List::iterator);
  }

  private List<ImageTask> tasks(int[] scans) {
    Map<Path, ImageTask> tasks = new LinkedHashMap<>();
    for (int scan : scans) {
      ScanFile file = listing.scans().get(scan);
      tasks
          .computeIfAbsent(
              file.path(),
              path -> new ImageTask(path, listing.stackedRows(path), new ArrayList<>()))
          .wanted()
          .add(new Wanted(file.frame(), scan, series.ofRow()[file.row()]));
    }
    return new ArrayList<>(tasks.values());
  }

  /** A whole number of rounds of all cores, so that none idles through the last. */
  private int partitions(int files) {
    int cores = spark.defaultParallelism();
    int rounds = Math.max(2, (int) Math.ceil((double) files / cores / FILES_PER_PARTITION));
    return Math.max(1, Math.min(files, cores * rounds));
  }

  /** The domain is built from this header, so its first frame must prove it true beforehand. */
  private Header reference() {
    Path path = listing.reference().path();
    try (Image image = Images.open(storage, path)) {
      ImageTask.requireFrames(image.header(), listing.stackedRows(path));
      image.next();
      return image.header();
    }
  }
}

package napa.io.cohort.images;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import napa.error.Faults;
import napa.geometry.BrainModels;
import napa.geometry.Domain;
import napa.geometry.Grid;
import napa.geometry.Surface;
import napa.geometry.Tiling;
import napa.geometry.Voxels;
import napa.io.Session;
import napa.io.Storage;
import napa.io.cohort.CohortSource;
import napa.io.cohort.ImageSource;
import napa.io.cohort.TileRecord;
import napa.io.image.ForeignFormats;
import napa.io.image.Header;
import napa.io.image.Hemisphere;
import napa.io.image.Image;
import napa.io.image.Images;
import napa.io.space.Codec;
import napa.io.space.StoreCodec;
import napa.options.Option;
import napa.options.Options;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.TaskCompletionListener;

/** A subjects file with an image for each row: volumes, or values on a surface. */
public final class ImageCohort extends ListedCohort {
  private final SeriesColumn series;
  private final ImageLog log = new ImageLog();
  private final Space space;
  private final Domain domain;

  private ImageCohort(Session session, Options input, Optional<Domain> stored, Faults faults) {
    super(session, input, faults, Option.IMAGES, Images::open);
    this.series = SeriesColumn.of(table, input);
    Optional<String> mask = input.get(Option.MASK);
    Optional<String> surface = input.get(Option.SURFACE);
    Optional<StoreCodec> kept = stored.map(old -> Codec.of(old).stored());
    // A store with fixed locations needs none of its images, so none may be there to look at.
    Optional<Header> first =
        kept.flatMap(StoreCodec::fixed).isEmpty()
            ? Optional.of(header(listing.reference()))
            : Optional.empty();
    BrainModels cifti =
        first
            .map(header -> header.contents().cifti())
            .or(() -> kept.flatMap(StoreCodec::cifti))
            .orElse(null);
    if (cifti != null) {
      String file = first.map(Header::file).orElse("the store");
      this.domain =
          first.isEmpty() && surface.isEmpty() && mask.isEmpty()
              ? stored.orElseThrow()
              : CiftiSpace.domain(
                  file, cifti, input, new Mask(storage, log, Mask.DUST), column -> true);
      this.space = CiftiSpace.of(file, cifti, domain);
      return;
    }
    Optional<Grid> grid = kept.flatMap(StoreCodec::grid);
    if (surface.isPresent()) {
      List<Path> paths = SurfaceSpace.paths(storage, surface.get(), series);
      Surface meshes =
          masked(
              stored,
              masks ->
                  SurfaceSpace.domain(
                      paths,
                      series,
                      masks,
                      mask,
                      number ->
                          kept.map(old -> old.structure(number))
                              .orElseGet(() -> structure(number))));
      this.domain = meshes;
      this.space = SurfaceSpace.of(paths, meshes);
    } else if (grid.isPresent()) {
      VolumeSpace volumes = new VolumeSpace("the store", grid.get());
      this.domain =
          mask.isEmpty()
              ? stored.orElseThrow()
              : masked(stored, masks -> volumes.masked(masks, storage.resolve(mask.get())));
      this.space = volumes;
    } else {
      Header reference = first.orElseGet(() -> header(listing.reference()));
      ForeignFormats.refuseFixels(storage, listing.reference().path(), reference);
      Voxels voxels =
          masked(stored, masks -> VolumeSpace.domain(reference, masks, mask.map(storage::resolve)));
      this.domain = voxels;
      this.space = new VolumeSpace(reference.file(), voxels.grid());
    }
    if (surface.isEmpty()) {
      input.refuse("volumes", Option.SERIES);
    } else if (stored.isEmpty()) {
      space.align(first.orElseThrow(), series.ofRow()[listing.reference().row()]);
    }
  }

  /** Reads the subjects file, the mask or surfaces, and the first image, whose grid all share. */
  public static CohortSource open(Session session, Options input) {
    return open(session, input, Optional.empty());
  }

  /**
   * Opens images that are to join those of a store, if it has any. Then no image is read yet, and
   * volumes take the store's grid and, unless another is given, its mask.
   */
  public static ImageCohort open(Session session, Options input, Optional<Domain> stored) {
    refuseThoseOfTables(input, "images", Option.STATISTICS, Option.NODES);
    Faults faults = new Faults();
    return faults.require(() -> new ImageCohort(session, input, stored, faults));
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
  public JavaRDD<TileRecord> records(Broadcast<Tiling> tiling, int[] scans) {
    requireSound(scans);
    log.shareWith(session.context().sc());
    return read(tasks(scans), storage, space, tiling, log);
  }

  @Override
  public JavaRDD<TileRecord> images(String column, Broadcast<Tiling> tiling, int[] scans) {
    List<String> paths = table.text(column);
    List<ImageTask> tasks = new ArrayList<>();
    for (int scan : scans) {
      ScanFile file = listing.scans().get(scan);
      ScanFile.Found image =
          ScanFile.Found.lookFor(storage, storage.resolveBeside(subjects, paths.get(file.row())));
      image
          .absence()
          .ifPresent(
              absent ->
                  faults()
                      .add(
                          "%s: the image %s of '%s' does not exist. Its path is relative to the subjects file."
                              .formatted(file.scan().origin(), absent, column)));
      tasks.add(
          new ImageTask(image.path(), 0, List.of(new ImageTask.Wanted(0, scan, series(scan)))));
    }
    faults().check();
    return read(spread(tasks), storage, space, tiling, log);
  }

  @Override
  public int series(int scan) {
    return series.ofRow()[listing.scans().get(scan).row()];
  }

  @Override
  List<String> warningsOfFiles() {
    return log.warnings();
  }

  static JavaRDD<TileRecord> read(
      JavaRDD<ImageTask> tasks,
      Storage storage,
      Space space,
      Broadcast<Tiling> tiling,
      ImageLog log) {
    return tasks
        .mapPartitions(
            files -> {
              var reader = new TileReader(storage, space, tiling.value(), files, log);
              TaskCompletionListener closing = task -> reader.close();
              TaskContext.get().addTaskCompletionListener(closing);
              return reader;
            })
        .flatMap(List::iterator);
  }

  /** The domain is built from this header, so its first frame must prove it true beforehand. */
  private Header header(ScanFile scan) {
    Path path = scan.path();
    try (Image image = Images.open(storage, path)) {
      ImageTask.requireFrames(image.header(), listing.stackedRows(path));
      image.next();
      return image.header();
    }
  }

  /** Values next to 0 in a mask count as outside, unless the store was made with them inside. */
  private <D extends Domain> D masked(Optional<Domain> stored, Function<Mask, D> masked) {
    D clean = masked.apply(new Mask(storage, log, Mask.DUST));
    return stored
        .filter(old -> old.size() > clean.size())
        .map(old -> masked.apply(new Mask(storage, log, 0)))
        .orElse(clean);
  }

  /** The part of the brain that the first image of a series covers. */
  private String structure(int number) {
    return listing.scans().stream()
        .filter(scan -> scan.exists() && series.ofRow()[scan.row()] == number)
        .findFirst()
        .map(this::header)
        .map(first -> Hemisphere.structure(first.structure(), first.file()))
        .orElse("");
  }
}

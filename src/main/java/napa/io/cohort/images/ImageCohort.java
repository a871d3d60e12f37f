package napa.io.cohort.images;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import napa.error.Faults;
import napa.error.InputException;
import napa.geometry.BrainModels;
import napa.geometry.Domain;
import napa.geometry.Grid;
import napa.geometry.Surface;
import napa.geometry.Tiling;
import napa.io.Session;
import napa.io.cohort.CohortSource;
import napa.io.cohort.ImageSource;
import napa.io.cohort.MissingZeros;
import napa.io.cohort.ScanSteps;
import napa.io.cohort.TileRecord;
import napa.io.image.Alignment;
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
  private final List<ScanFile.Found> masks;
  private final ScanSteps asked;

  /** Of the volumes whose grid can be read, by path. */
  private final Map<Path, Header> volumes = new LinkedHashMap<>();

  private ImageCohort(Session session, Options input, Optional<Domain> stored, Faults faults) {
    super(session, input, faults, Option.IMAGES, Images::open);
    this.series = SeriesColumn.of(table, input);
    this.masks = OwnMasks.find(storage, input, table, listing.scans());
    this.asked =
        new ScanSteps(Set.of(), input.get(Option.SMOOTH).orElse(0.0))
            .with(
                ScanSteps.Step.ZEROS_MISSING,
                input.isOn(Option.ZERO_IS_MISSING)
                    && (input.has(Option.SMOOTH) || input.has(Option.RESAMPLE)))
            .with(ScanSteps.Step.RESAMPLED, input.has(Option.RESAMPLE))
            .with(ScanSteps.Step.OWN_MASKS, !masks.isEmpty());
    Options common = masks.isEmpty() ? input : input.without(Option.MASK);
    Optional<String> mask = common.get(Option.MASK);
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
    if (cifti != null || surface.isPresent()) {
      input.refuse("values on a surface", Option.RESAMPLE);
    }
    if (cifti != null) {
      String file = first.map(Header::file).orElse("the store");
      this.domain =
          first.isEmpty() && surface.isEmpty() && mask.isEmpty()
              ? stored.orElseThrow()
              : CiftiSpace.domain(
                  file, cifti, common, new Mask(storage, log, Mask.DUST), column -> true);
      this.space = CiftiSpace.of(file, cifti, domain);
      return;
    }
    Optional<Grid> grid = kept.flatMap(StoreCodec::grid);
    if (surface.isPresent()) {
      List<Path> paths = SurfaceSpace.paths(storage, surface.get(), series);
      Surface meshes =
          masked(
              stored,
              reader ->
                  SurfaceSpace.domain(
                      paths,
                      series,
                      reader,
                      mask,
                      number ->
                          kept.map(old -> old.structure(number))
                              .orElseGet(() -> structure(number))));
      this.domain = meshes;
      this.space = SurfaceSpace.of(paths, meshes);
    } else {
      first.ifPresent(
          header -> ForeignFormats.refuseFixels(storage, listing.reference().path(), header));
      VolumeSpace voxels = volumeSpace(input, first, grid);
      this.domain =
          mask.isEmpty() && stored.isPresent() && grid.isPresent()
              ? stored.get()
              : masked(stored, reader -> voxels.domain(reader, mask.map(storage::resolve)));
      this.space = voxels;
    }
    if (surface.isEmpty()) {
      input.refuse("volumes", Option.SERIES);
    } else if (stored.isEmpty()) {
      space.align(first.orElseThrow(), series.ofRow()[listing.reference().row()]);
    }
  }

  /** Reads the subjects file, the mask or surfaces, and the images' headers. */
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
        files.size(), scan -> files.get(scan).source(storage, series.ofRow(), mask(scan)));
  }

  @Override
  public Domain domain() {
    return domain;
  }

  @Override
  public JavaRDD<TileRecord> records(Broadcast<Tiling> tiling, int[] scans) {
    requireSound(scans);
    if (space instanceof VolumeSpace grid) {
      List<Header> headers =
          IntStream.of(scans)
              .mapToObj(scan -> listing.scans().get(scan).path())
              .distinct()
              .map(volumes::get)
              .filter(Objects::nonNull)
              .toList();
      grid.requireAll(headers);
    }
    log.shareWith(session.context().sc());
    return read(tasks(scans), preparation(), tiling);
  }

  @Override
  public ScanSteps steps() {
    return log.steps(asked);
  }

  @Override
  public Optional<Smoothed> spreadZeros() {
    return Optional.<Smoothed>of(
            new Smoothed() {
              @Override
              public JavaRDD<TileRecord> unsmoothed(Broadcast<Tiling> tiling, int[] scans) {
                return read(tasks(scans), preparation().unsmoothed(), tiling);
              }

              @Override
              public JavaRDD<TileRecord> without(
                  MissingZeros zeros, Broadcast<Tiling> tiling, int[] scans) {
                return read(tasks(scans), preparation().without(zeros), tiling);
              }
            })
        .filter(any -> log.zerosDiffer());
  }

  @Override
  public Optional<String> absence(int scan) {
    return super.absence(scan).or(() -> mask(scan).flatMap(ScanFile.Found::absence));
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
    return read(spread(tasks), preparation(), tiling);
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
      JavaRDD<ImageTask> tasks, ScanPreparation preparation, Broadcast<Tiling> tiling) {
    return tasks
        .mapPartitions(
            files -> {
              var reader = new TileReader(preparation, tiling.value(), files);
              TaskCompletionListener closing = task -> reader.close();
              TaskContext.get().addTaskCompletionListener(closing);
              return reader;
            })
        .flatMap(List::iterator);
  }

  private Optional<ScanFile.Found> mask(int scan) {
    return masks.isEmpty() ? Optional.empty() : Optional.of(masks.get(scan));
  }

  private ScanPreparation preparation() {
    return new ScanPreparation(
        storage, space, log, asked, masks.stream().map(ScanFile.Found::path).toList(), null);
  }

  /** That of {@code --resample} or of the store, or else one that covers all the images. */
  private VolumeSpace volumeSpace(Options input, Optional<Header> first, Optional<Grid> stored) {
    Optional<VolumeSpace> target =
        input
            .get(Option.RESAMPLE)
            .map(file -> VolumeSpace.of(Images.header(storage, storage.resolve(file)), true));
    if (stored.isPresent()) {
      if (target.filter(own -> Alignment.of(own.grid(), stored.get()).isEmpty()).isPresent()) {
        throw new InputException(
            "The store has another grid than --resample. Give the same as before, or use a new store.");
      }
      return new VolumeSpace("the store", stored.get(), target.isPresent());
    }
    VolumeSpace own = VolumeSpace.of(first.orElseGet(() -> header(listing.reference())), false);
    List<Path> paths =
        listing.scans().stream().filter(ScanFile::exists).map(ScanFile::path).distinct().toList();
    // A file that cannot be read is refused later, and only if it is asked for.
    List<Optional<Header>> headers =
        ImageListing.inParallel(
            paths.size(),
            k ->
                new Faults()
                    .attempt(() -> Images.header(storage, paths.get(k)))
                    .filter(header -> new Faults().attempt(header::grid).isPresent()));
    IntStream.range(0, paths.size())
        .forEach(k -> headers.get(k).ifPresent(header -> volumes.put(paths.get(k), header)));
    return target.orElseGet(
        () -> volumes.size() < 2 ? own : VolumeSpace.covering(List.copyOf(volumes.values())));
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

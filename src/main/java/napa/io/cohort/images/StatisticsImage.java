package napa.io.cohort.images;

import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.BrainModels;
import napa.geometry.Domain;
import napa.geometry.Surface;
import napa.geometry.Tiling;
import napa.geometry.Voxels;
import napa.io.Session;
import napa.io.Storage;
import napa.io.cohort.ScanSteps;
import napa.io.cohort.TestSource;
import napa.io.cohort.TestSource.Field;
import napa.io.cohort.TileRecord;
import napa.io.image.Frame;
import napa.io.image.Header;
import napa.io.image.Hemisphere;
import napa.io.image.Image;
import napa.io.image.Images;
import napa.options.Option;
import napa.options.Options;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/** A z map as {@code --statistics}, and perhaps a map of the auxiliary statistic. */
public final class StatisticsImage implements TestSource {
  private final Session session;
  private final ImageLog log = new ImageLog();
  private final Map<Field, Path> files = new EnumMap<>(Field.class);
  private final Space space;
  private final Domain domain;

  public StatisticsImage(Session session, Options input) {
    input.refuse(
        "an image as --statistics",
        Option.in(Option.Scope.INPUT).stream()
            .filter(
                option ->
                    !List.of(Option.STATISTICS, Option.AUXILIARY, Option.MASK, Option.SURFACE)
                        .contains(option))
            .toArray(Option<?>[]::new));
    Storage storage = session.storage();
    this.session = session;
    Path scores = storage.resolve(input.get(Option.STATISTICS).orElseThrow());
    files.put(Field.STATISTIC, scores);
    input
        .get(Option.AUXILIARY)
        .ifPresent(file -> files.put(Field.AUXILIARY, storage.resolve(file)));
    Mask masks = new Mask(storage, log, Mask.DUST);
    Optional<String> mask = input.get(Option.MASK);
    try (Image image = Images.open(storage, scores)) {
      Header header = image.header();
      header.requireOneFrame();
      Frame z = image.next();
      requireScores(header, z);
      // Programs write 0 where they made no test.
      IntPredicate made = place -> z.get(place) != 0 && !Double.isNaN(z.get(place));
      BrainModels cifti = header.contents().cifti();
      if (cifti != null) {
        this.domain = CiftiSpace.domain(header.file(), cifti, input, masks, made);
        this.space = CiftiSpace.of(header.file(), cifti, domain);
      } else if (input.has(Option.SURFACE)) {
        List<Path> surfaces =
            SurfaceSpace.paths(storage, input.value(Option.SURFACE), SeriesColumn.NONE);
        Surface all =
            SurfaceSpace.domain(
                surfaces,
                SeriesColumn.NONE,
                masks,
                mask,
                only -> Hemisphere.structure(header.structure(), header.file()));
        this.space = SurfaceSpace.of(surfaces, all);
        space.align(header, 0);
        this.domain = all.where(location -> made.test(all.vertex(location)));
      } else {
        VolumeSpace volumes = VolumeSpace.of(header, false);
        Voxels all = volumes.domain(masks, mask.map(storage::resolve));
        BitSet inside =
            IntStream.range(0, all.size())
                .map(all::offset)
                .filter(made)
                .collect(BitSet::new, BitSet::set, BitSet::or);
        this.space = volumes;
        this.domain = new Voxels(all.grid(), inside::get);
      }
      if (domain.size() == 0) {
        throw new InputException(
            header.file() + " is 0 everywhere inside the mask, so there is no test.");
      }
    }
  }

  public static boolean recognises(Storage storage, String file) {
    return Images.isImage(
        storage, storage.resolve(StringUtils.removeEnd(file, Images.selector(file))));
  }

  @Override
  public Domain domain() {
    return domain;
  }

  @Override
  public boolean has(Field field) {
    return files.containsKey(field);
  }

  @Override
  public List<String> warnings() {
    return log.warnings();
  }

  @Override
  public JavaRDD<TileRecord> records(Broadcast<Tiling> tiling) {
    log.shareWith(session.context().sc());
    List<ImageTask> tasks =
        files.entrySet().stream()
            .map(
                file ->
                    new ImageTask(
                        file.getValue(),
                        0,
                        List.of(new ImageTask.Wanted(0, file.getKey().ordinal(), 0))))
            .toList();
    return ImageCohort.read(
        session.context().parallelize(tasks, tasks.size()),
        new ScanPreparation(session.storage(), space, log, ScanSteps.NONE, List.of(), null),
        tiling);
  }

  private static void requireScores(Header header, Frame z) {
    DoubleSummaryStatistics range =
        IntStream.range(0, z.size())
            .mapToDouble(z::get)
            .filter(Double::isFinite)
            .summaryStatistics();
    if (range.getMin() >= 0 && range.getMax() <= 1) {
      throw new InputException(
          header.file()
              + " lies between 0 and 1 throughout, so it holds p-values or a mask. --statistics needs a map of z.");
    }
  }
}

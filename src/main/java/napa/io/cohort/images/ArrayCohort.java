package napa.io.cohort.images;

import java.util.List;
import napa.error.Faults;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Points;
import napa.geometry.Tiling;
import napa.io.Session;
import napa.io.Storage;
import napa.io.cohort.CohortSource;
import napa.io.cohort.TileRecord;
import napa.io.image.Header;
import napa.io.image.Image;
import napa.io.image.Images;
import napa.math.Vectors;
import napa.options.Option;
import napa.options.Options;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/**
 * One NumPy array, with a line or a plane for each row of the subjects file. Its axes count from 0.
 */
public final class ArrayCohort extends ListedCohort {
  private final Points points;

  private ArrayCohort(Session session, Options input, Faults faults) {
    super(session, input, faults, Option.IMAGES, Images::openArray);
    Path path = listing.reference().path();
    try (Image array = Images.openArray(storage, path)) {
      Header header = array.header();
      if (header.frameCount() != table.scans().size()) {
        throw new InputException(
            "%s has %d scans along its first axis, but the subjects file has %d rows. Give one array, with a scan for each row."
                .formatted(header.file(), header.frameCount(), table.scans().size()));
      }
      int columns = header.shape()[1];
      double[] x = Vectors.of(header.frameSize(), at -> Math.floorDiv(at, columns));
      points = columns == 1 ? Points.of(x) : Points.of(x, Vectors.of(x.length, at -> at % columns));
    }
  }

  public static boolean isAskedFor(Options input) {
    return input.get(Option.IMAGES).filter(name -> name.endsWith(".npy")).isPresent();
  }

  public static CohortSource open(Session session, Options input) {
    input.refuse("a .npy array, in which NaN marks what is not to be tested", Option.MASK);
    refuseThoseOfTables(input, "a .npy array", Option.SURFACE, Option.SERIES, Option.NODES);
    Faults faults = new Faults();
    return faults.require(() -> new ArrayCohort(session, input, faults));
  }

  @Override
  public Domain domain() {
    return points;
  }

  @Override
  public JavaRDD<TileRecord> records(Broadcast<Tiling> tiling, int[] scans) {
    requireSound(scans);
    Storage files = storage;
    return tasks(scans)
        .flatMap(
            task ->
                task.read(
                    Images.openArray(files, task.path()),
                    (wanted, values) -> TileRecord.ofAll(tiling.value(), wanted.scan(), values)))
        .flatMap(List::iterator);
  }
}

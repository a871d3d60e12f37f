package napa.io.cohort.images;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import napa.geometry.Domain;
import napa.geometry.Tiling;
import napa.io.cohort.TileRecord;
import napa.io.cohort.images.ImageTask.Wanted;
import napa.io.image.Alignment;
import napa.io.image.Frame;
import napa.io.image.Header;
import napa.io.image.Image;
import napa.io.image.Images;
import org.jspecify.annotations.Nullable;

/** Turns one task's files into records, a frame at a time, decoding only what the tiles hold. */
final class TileReader implements Iterator<List<TileRecord>>, AutoCloseable {
  private record Layout(int series, Alignment alignment) {}

  /** Where a tile's locations lie in a frame. */
  private record Gathering(int tile, int[] offsets) {}

  private final ScanPreparation preparation;
  private final List<ScanPreparation.Step> steps;
  private final Space space;
  private final Tiling tiling;
  private final Iterator<ImageTask> tasks;

  private final Map<Layout, List<Gathering>> gatherings = new HashMap<>();
  private final Map<Integer, double[]> buffersBySize = new HashMap<>();
  private final Deque<Wanted> remaining = new ArrayDeque<>();
  private @Nullable Image image;
  private int framesRead;

  TileReader(ScanPreparation preparation, Tiling tiling, Iterator<ImageTask> tasks) {
    this.preparation = preparation;
    this.steps = preparation.steps(tiling.domain());
    this.space = preparation.space();
    this.tiling = tiling;
    this.tasks = tasks;
  }

  @Override
  public boolean hasNext() {
    return image != null || tasks.hasNext();
  }

  /** The next wanted frame's records. After the last, the rest is passed over for its checksum. */
  @Override
  public List<TileRecord> next() {
    Image current = image == null ? open(tasks.next()) : image;
    Wanted wanted = remaining.remove();
    Optional<Alignment> direct =
        space.align(current.header(), wanted.series()).filter(any -> preparation.isEmpty());
    var layout = new Layout(wanted.series(), direct.orElse(space.inOrder()));
    current.skip(wanted.frame() - framesRead);
    Frame frame = current.next();
    framesRead = wanted.frame() + 1;
    BiConsumer<int[], double[]> gather =
        direct.isPresent() ? frame::gather : prepared(current.header(), wanted, frame);
    List<TileRecord> records = new ArrayList<>();
    for (Gathering gathering : gatherings.computeIfAbsent(layout, this::plan)) {
      double[] values = buffersBySize.computeIfAbsent(gathering.offsets.length, double[]::new);
      gather.accept(gathering.offsets, values);
      records.add(TileRecord.of(gathering.tile, wanted.scan(), values));
    }
    if (remaining.isEmpty()) {
      current.skip(current.header().frameCount() - framesRead);
      close();
    }
    return records;
  }

  @Override
  public void close() {
    Image current = image;
    image = null;
    if (current != null) {
      current.close();
    }
  }

  private BiConsumer<int[], double[]> prepared(Header header, Wanted wanted, Frame frame) {
    var raw = new ScanPreparation.Raw(header, wanted.scan(), wanted.series());
    double[] values = frame.values();
    for (ScanPreparation.Step step : steps) {
      values = step.apply(raw, values);
    }
    double[] all = values;
    return (offsets, into) -> Arrays.setAll(into, i -> all[offsets[i]]);
  }

  private Image open(ImageTask task) {
    Image file = Images.open(preparation.storage(), task.path());
    image = file;
    framesRead = 0;
    task.wanted().stream().sorted(Comparator.comparingInt(Wanted::frame)).forEach(remaining::add);
    ImageTask.requireFrames(file.header(), task.stackedRows());
    preparation.log().note(file.header(), task.wanted().get(0).series());
    return file;
  }

  private List<Gathering> plan(Layout layout) {
    List<Gathering> plan = new ArrayList<>();
    for (int tile = 0; tile < tiling.tileCount(); tile++) {
      int[] locations = tiling.locations(tile);
      if (locations.length > 0 && space.holds(layout.series, domain().series(locations[0]))) {
        int[] offsets = new int[locations.length];
        Arrays.setAll(offsets, i -> space.offset(domain(), layout.alignment, locations[i]));
        plan.add(new Gathering(tile, offsets));
      }
    }
    return plan;
  }

  private Domain domain() {
    return tiling.domain();
  }
}

package napa.report.figure;

import static napa.shard.Column.DISCOVERY;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.geometry.Voxels;
import napa.io.atlas.Atlas;
import napa.io.atlas.Background;
import napa.report.findings.Findings;
import napa.report.text.Readout;
import org.apache.commons.lang3.ArrayUtils;

/**
 * What {@code viewer.js} paints the slices from.
 *
 * @param settings JSON: the grid, the colours and the regions' names
 * @param planes five bytes a cell, one plane after another, deflated and in Base64. The first is
 *     the grey. The next two, low byte first, are 0 if untested, and otherwise twice the statistic
 *     in steps from {@code zero}, plus 1 for a discovery. The last two number the region. Any finer
 *     underlay follows them.
 * @param readouts packed in the same way
 */
record SliceData(String settings, String planes, String readouts) {
  private static final int ZERO = 1 << 14;
  private static final int MOST_NAMES = 5_000;
  private static final int MOST_READOUTS = 20_000;
  private static final int MOST_BYTES = 3_200_000;

  static SliceData of(Findings findings, SliceGrid grid, Layer layer, int start) {
    int count = grid.cells().voxelCount();
    int[] rows = rowsSeen(findings, grid, layer);
    int[] offsets = grid.offsets();
    Background given = findings.anatomy().background();
    byte[] greys = given == null ? meanImage(findings, grid.voxels()) : given.greys();
    double step = 0.01 * Math.max(1, Math.ceil(layer.colours().range().high() / 40));
    Range steps = new Range(1 - ZERO, ZERO - 1);
    double[] found = findings.tested().get(DISCOVERY);
    byte[] planes = new byte[5 * count];
    for (int cell = 0; cell < count; cell++) {
      int row = rows[cell];
      if (row >= 0) {
        offsets[cell] = grid.voxels().offset(findings.location(row));
        int level = (int) Math.round(steps.clamp(layer.values()[row] / step));
        put(planes, count, 1, cell, 2 * (level + ZERO) + (int) found[row]);
      }
      planes[cell] = greys[offsets[cell]];
    }
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("start", start).put("step", step).put("zero", ZERO).put("symbol", layer.title());
    json.put("low", layer.colours().range().low()).put("high", layer.colours().range().high());
    Arrays.stream(grid.cells().shape()).forEach(json.putArray("shape")::add);
    new Readout(findings).names().forEach(json.putArray("figures")::add);
    ArrayNode affine = json.putArray("affine");
    for (double[] row : grid.cells().affine()) {
      Arrays.stream(row).forEach(affine.addArray()::add);
    }
    IntStream.range(0, Colours.LEVELS)
        .map(layer.colours()::rgb)
        .forEach(json.putArray("colours")::add);
    ArrayNode names = json.putArray("regions").add("");
    Atlas atlas = findings.anatomy().atlas();
    if (atlas != null) {
      putRegions(atlas, offsets, planes, names);
    }
    int fineness = given == null || grid.block() > 1 ? 1 : given.fineness();
    byte[] packed =
        Png.deflate(
            given == null || fineness == 1 ? planes : ArrayUtils.addAll(planes, fine(given, grid)));
    if (fineness > 1 && packed.length > MOST_BYTES) {
      fineness = 1;
      packed = Png.deflate(planes);
    }
    return new SliceData(
        json.put("fineness", fineness).toString(),
        Base64.getEncoder().encodeToString(packed),
        Base64.getEncoder()
            .encodeToString(
                Png.deflate(readouts(findings, grid, rows).getBytes(StandardCharsets.UTF_8))));
  }

  static String underlay(Findings findings) {
    Background background = findings.anatomy().background();
    return background != null
        ? background.name()
        : findings.hasSubjects() ? "the mean image" : "the tested voxels";
  }

  /**
   * A line for each of the strongest cells: its number, and its figures as the tables round them.
   */
  private static String readouts(Findings findings, SliceGrid grid, int[] rows) {
    IntUnaryOperator cell = row -> grid.cellOf(findings.location(row));
    Readout readout = new Readout(findings);
    return IntStream.of(findings.strongestFirst())
        .filter(row -> rows[cell.applyAsInt(row)] == row)
        .limit(MOST_READOUTS)
        .mapToObj(row -> cell.applyAsInt(row) + "\t" + String.join("\t", readout.figures(row)))
        .collect(Collectors.joining("\n"));
  }

  /** In 64 greys, which pack far better than 256, and look the same. */
  private static byte[] fine(Background underlay, SliceGrid grid) {
    int[] offsets = grid.offsets(underlay.fineness());
    byte[] greys = new byte[offsets.length];
    for (int cell = 0; cell < greys.length; cell++) {
      greys[cell] = (byte) (underlay.fine()[offsets[cell]] & ~3);
    }
    return greys;
  }

  /** The row that stands for each cell, or −1. No block hides a discovery. */
  private static int[] rowsSeen(Findings findings, SliceGrid grid, Layer layer) {
    double[] priorities = layer.priorities(findings);
    int[] rows = new int[grid.cells().voxelCount()];
    Arrays.fill(rows, -1);
    for (int row = 0; row < findings.size(); row++) {
      int cell = grid.cellOf(findings.location(row));
      if (rows[cell] < 0 || priorities[row] > priorities[rows[cell]]) {
        rows[cell] = row;
      }
    }
    return rows;
  }

  /** The greys of the subjects' mean, at each offset of the grid. */
  static byte[] meanImage(Findings findings, Voxels voxels) {
    byte[] byRow = Background.of("the mean image", findings.means()).greys();
    byte[] greys = new byte[voxels.grid().voxelCount()];
    for (int row = 0; row < byRow.length; row++) {
      greys[voxels.offset(findings.location(row))] = byRow[row];
    }
    return greys;
  }

  private static void putRegions(Atlas atlas, int[] offsets, byte[] planes, ArrayNode names) {
    Map<Integer, Integer> numbers = new HashMap<>();
    for (int cell = 0; cell < offsets.length; cell++) {
      int region = atlas.regions()[offsets[cell]];
      if (region != 0) {
        if (names.size() <= MOST_NAMES && numbers.putIfAbsent(region, names.size()) == null) {
          names.add(atlas.name(region));
        }
        put(planes, offsets.length, 3, cell, numbers.getOrDefault(region, 0));
      }
    }
  }

  private static void put(byte[] planes, int count, int plane, int cell, int value) {
    planes[plane * count + cell] = (byte) value;
    planes[(plane + 1) * count + cell] = (byte) (value >> Byte.SIZE);
  }
}

package napa.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.geometry.Grid;
import napa.geometry.Locations;
import napa.geometry.Points;
import napa.geometry.Tiling;
import napa.geometry.Voxels;
import napa.math.Vectors;
import napa.model.Block;
import napa.model.Design;
import napa.model.Model;
import napa.model.Models;
import napa.model.Shuffles;
import napa.options.KernelAccuracy;
import napa.options.Names;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.Decision;
import napa.procedure.TestProblem;
import napa.resample.ScoreMaps;
import napa.shard.Column;
import napa.shard.ListShards;
import napa.shard.Shards;
import napa.shard.Tile;

/** A small cohort in memory: values by subject, then location. */
public record MadeCohort(Domain domain, double[][] values, boolean[] isCase) {

  /** Normal noise, with the cases raised in the first quarter of the locations. */
  public static MadeCohort draw(Domain domain, int cases, int controls, double effect, long seed) {
    Random random = new Random(seed);
    double[][] values = new double[cases + controls][domain.size()];
    boolean[] isCase = new boolean[values.length];
    for (int row = 0; row < values.length; row++) {
      isCase[row] = row < cases;
      for (int i = 0; i < domain.size(); i++) {
        values[row][i] =
            random.nextGaussian() + (isCase[row] && i < domain.size() / 4 ? effect : 0);
      }
    }
    return new MadeCohort(domain, values, isCase);
  }

  /** A ragged ellipsoid, in voxels of 1 × 1.5 × 4 mm. */
  public static Voxels maskedVolume(int nx, int ny, int nz) {
    Grid grid =
        new Grid(
            new int[] {nx, ny, nz}, new double[][] {{-1, 0, 0, 9}, {0, 1.5, 0, -5}, {0, 0, 4, 2}});
    return new Voxels(
        grid,
        at ->
            at % 11 != 0
                && IntStream.range(0, 3)
                        .mapToDouble(
                            a -> Math.pow((grid.index(at, a) + 0.5) / grid.shape()[a] - 0.5, 2))
                        .sum()
                    < 0.3);
  }

  public static Points plane(int nx, int ny) {
    return Points.of(
        IntStream.range(0, nx * ny).mapToDouble(i -> Math.floorDiv(i, ny)).toArray(),
        IntStream.range(0, nx * ny).mapToDouble(i -> i % ny).toArray());
  }

  /** Random points in three dimensions, in two series that overlap in space. */
  public static Points scattered(int size, long seed) {
    Random random = new Random(seed);
    double[][] axes = {
      random.doubles(size, 0, 30).sorted().toArray(),
      random.doubles(size, 0, 20).toArray(),
      random.doubles(size, 0, 10).toArray()
    };
    for (int i = size / 2; i < size; i++) {
      axes[0][i] -= 15;
    }
    return new Points(
        axes,
        IntStream.range(0, size).map(i -> i < size / 2 ? 0 : 1).toArray(),
        List.of("left", "right"));
  }

  /** The alcoholic and control groups of the EEG data. */
  public static MadeCohort eeg() {
    Csv csv = Csv.read(Needs.shared("data/eeg/eeg.csv"));
    List<String> ids = csv.text("subject").stream().distinct().sorted().toList();
    double[][] values = new double[ids.size()][64 * 64];
    boolean[] isCase = new boolean[ids.size()];
    for (List<String> row : csv.rows()) {
      int subject = ids.indexOf(row.get(0));
      isCase[subject] = row.get(1).equals("alcoholic");
      values[subject][64 * Integer.parseInt(row.get(2)) + Integer.parseInt(row.get(3))] =
          Double.parseDouble(row.get(4));
    }
    return new MadeCohort(plane(64, 64), values, isCase);
  }

  public static double[] column(Decision decision, Column column) {
    return column(decision.tiles(), column);
  }

  public static double[] column(Shards<Tile> tiles, Column column) {
    return Tile.merged(tiles.collect(tile -> tile)).get(column);
  }

  public MadeCohort map(DoubleUnaryOperator change) {
    return new MadeCohort(
        domain,
        Arrays.stream(values)
            .map(row -> Arrays.stream(row).map(change).toArray())
            .toArray(double[][]::new),
        isCase);
  }

  public MadeCohort swapped() {
    boolean[] other = new boolean[isCase.length];
    IntStream.range(0, other.length).forEach(row -> other[row] = !isCase[row]);
    return new MadeCohort(domain, values, other);
  }

  /** One location's values in a group, without the missing ones. */
  public double[] group(int location, boolean cases) {
    return IntStream.range(0, values.length)
        .filter(row -> isCase[row] == cases)
        .mapToDouble(row -> values[row][location])
        .filter(Double::isFinite)
        .toArray();
  }

  public Block block(int[] locations) {
    return new Block(
        Locations.of(domain, locations),
        Arrays.stream(values).map(row -> Vectors.select(row, locations)).toArray(double[][]::new));
  }

  public Block block() {
    return block(IntStream.range(0, domain.size()).toArray());
  }

  /** Every labelling's z. */
  public static List<double[]> scores(ScoreMaps maps) {
    return maps.each(map -> map.z().clone()).collect(ScoreMaps.Batch::results).stream()
        .flatMap(List::stream)
        .toList();
  }

  public static Options kernel(KernelAccuracy accuracy) {
    return Options.DEFAULTS.with(Option.KERNEL, Names.of(accuracy));
  }

  public TestProblem problem(Options options, int shuffles, int tileSize, int cores) {
    return problem(Models.twoSample(isCase), options, shuffles, tileSize, cores);
  }

  /** The cohort after its pass, in patches of three tiles, as if on some cores. */
  public TestProblem problem(
      Design design, Options options, int shuffles, int tileSize, int cores) {
    Tiling tiling = new Tiling(domain, tileSize);
    List<Block> tiles =
        IntStream.range(0, tiling.tileCount())
            .mapToObj(tile -> block(tiling.locations(tile)))
            .toList();
    return TestProblem.of(
        domain,
        new ListShards<>(tiles, cores),
        TestProblem.modelFitter(
            design,
            design instanceof Model model
                && Arrays.equals(model.contrast().cells(), cells())
                && model.isSigned()
                && !model.isOfMean()
                && IntStream.of(cells()).sum() > 0,
            options),
        options.with(Option.PATCH_SIZE, Integer.toString(3 * tileSize)),
        new Shuffles(shuffles, 1));
  }

  private int[] cells() {
    return IntStream.range(0, isCase.length).map(row -> isCase[row] ? 1 : 0).toArray();
  }

  public TestProblem problem(Options options, int shuffles) {
    return problem(options, shuffles, domain.size(), 1);
  }

  /** The lines of a long table, in which the groups are "a" and "b". */
  public List<String> lines() {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "subject,group,"
                    + String.join(",", List.of("x", "y", "z").subList(0, domain.dimensions()))
                    + ",value"));
    for (int row = 0; row < values.length; row++) {
      for (int i = 0; i < domain.size(); i++) {
        StringBuilder line =
            new StringBuilder(
                String.format(Locale.ROOT, "s%02d,%s,", row, isCase[row] ? "a" : "b"));
        for (int axis = 0; axis < domain.dimensions(); axis++) {
          line.append(domain.position(i, axis)).append(',');
        }
        lines.add(line.append(values[row][i]).toString());
      }
    }
    return lines;
  }

  public Path write(Path file) throws IOException {
    return Files.write(file, lines());
  }
}

package napa.procedure;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.model.Combination;
import napa.model.Conjunction;
import napa.model.Design;
import napa.model.LeastEffect;
import napa.model.MissingDataRule;
import napa.model.Model;
import napa.model.ModelFitter;
import napa.model.Shuffles;
import napa.model.Values;
import napa.options.Alternative;
import napa.options.Option;
import napa.options.Options;
import napa.resample.JointScores;
import napa.resample.LocationStatistics;
import napa.resample.ScoreMaps;
import napa.shard.Column;
import napa.shard.Layout;
import napa.shard.Shards;
import napa.shard.Tile;

/** A cohort's statistics, and what is asked of them. It lives on the driver. */
public final class TestProblem {
  /** A whole brain at 2 mm. With its halo and buffers, such a patch needs about 200 MB. */
  private static final int USUAL_PATCH = 1 << 18;

  private static final int TILES_PER_PATCH = 64;

  private final LocationStatistics statistics;
  private final Options options;
  private final Shuffles shuffles;
  private final List<TestProblem> parts;
  private final Run run;
  private final Optional<ScoreMaps> maps;

  /**
   * The run that a test is part of.
   *
   * @param tests how many are corrected together
   * @param progress is told of work that could not be foreseen
   */
  public record Run(int tests, Consumer<String> progress) {
    public static final Run ALONE = new Run(1, message -> {});
  }

  public TestProblem(LocationStatistics statistics, Options options, Shuffles shuffles, Run run) {
    this(statistics, options, shuffles, run, List.of(), Optional.empty());
  }

  private TestProblem(
      LocationStatistics statistics,
      Options options,
      Shuffles shuffles,
      Run run,
      List<TestProblem> parts,
      Optional<ScoreMaps> maps) {
    this.maps = maps;
    this.run = run;
    this.parts = parts;
    this.statistics = statistics;
    this.options = options;
    this.shuffles = shuffles;
  }

  /** One test of several measures that have been shuffled, and all alike. */
  public static TestProblem joint(List<TestProblem> parts) {
    return combined(
        parts, JointScores.jointTest(parts.stream().map(TestProblem::scoreMaps).toList()));
  }

  /** Where all of several tests hold, each of which has been shuffled as often. */
  public static TestProblem conjunction(List<TestProblem> parts) {
    return combined(
        parts,
        new Conjunction(
            parts.stream().mapToDouble(part -> part.design().labellings()).min().orElseThrow()));
  }

  private static TestProblem combined(List<TestProblem> parts, Combination test) {
    TestProblem first = parts.get(0);
    LocationStatistics joint =
        JointScores.observed(parts.stream().map(TestProblem::scoreMaps).toList(), test);
    return new TestProblem(
        joint, first.options, first.shuffles, first.run, parts, Optional.empty());
  }

  /** Fits the values, and any shuffles of them. */
  public static TestProblem of(
      Domain domain,
      Shards<? extends Values> values,
      ModelFitter fitter,
      Options options,
      Shuffles shuffles) {
    var observed =
        new TestProblem(
            LocationStatistics.of(domain, values, fitter), options, shuffles, Run.ALONE);
    return shuffles.equals(Shuffles.NONE) || observed.tested() == 0
        ? observed
        : observed.shuffled();
  }

  /** The same with the map of every labelling. */
  public TestProblem shuffled() {
    return with(
        parts.isEmpty()
            ? ScoreMaps.of(request())
            : ScoreMaps.joint(statistics, parts.stream().map(TestProblem::scoreMaps).toList()));
  }

  /** The same for several tests, which share each pass over their tiles. */
  public static List<TestProblem> shuffled(
      List<TestProblem> tests, Shards<IntFunction<ModelFitter.WithValues>> tiles) {
    List<ScoreMaps> maps = ScoreMaps.of(tiles, tests.stream().map(TestProblem::request).toList());
    return IntStream.range(0, tests.size()).mapToObj(k -> tests.get(k).with(maps.get(k))).toList();
  }

  private ScoreMaps.Request request() {
    return new ScoreMaps.Request(statistics, shuffles, leastEffect());
  }

  private TestProblem with(ScoreMaps made) {
    return new TestProblem(statistics, options, shuffles, run, parts, Optional.of(made));
  }

  public static ModelFitter modelFitter(Design design, boolean byGroup, Options options) {
    if (!(design instanceof Model && design.isSigned())) {
      options.refuse(
          "a test without a single estimate, such as an F or ready-made statistics",
          Option.MIN_EFFECT);
    }
    return new ModelFitter(
        design,
        new MissingDataRule(
            options.drops(Option.Missing.DROP_LOCATION), options.value(Option.MIN_PRESENT)),
        options.weighsByNoise(),
        byGroup);
  }

  /** The user's number, or else enough that the least p is a tenth of α, and at least so many. */
  public static Shuffles shuffles(Options options, int least) {
    double count =
        options
            .get(Option.PERMUTATIONS)
            .map(Integer::doubleValue)
            .orElse(Math.max(least, Math.ceil(10 / options.value(Option.ALPHA) - 1e-9) - 1));
    if (count > Option.MOST_SHUFFLES) {
      throw new InputException(
          "--alpha %s needs more than the %d shuffles that are supported. Raise it, or set --permutations."
              .formatted(options.given().get(Option.ALPHA.name()), Option.MOST_SHUFFLES));
    }
    return new Shuffles((int) count, options.value(Option.SEED), !options.has(Option.PERMUTATIONS));
  }

  public LocationStatistics statistics() {
    return statistics;
  }

  public Shards<Tile> tiles() {
    return statistics.tiles();
  }

  public Domain domain() {
    return statistics.tested().domain();
  }

  public Layout layout() {
    return statistics.layout();
  }

  public Design design() {
    return statistics.modelFitter().design();
  }

  public Options options() {
    return options;
  }

  public Shuffles shuffles() {
    return shuffles;
  }

  public Run run() {
    return run;
  }

  public int tested() {
    return layout().tested();
  }

  /** Only a problem that has been {@link #shuffled} has them. */
  public ScoreMaps scoreMaps() {
    return maps.orElseThrow();
  }

  public LeastEffect leastEffect() {
    return new LeastEffect(options.value(Option.MIN_EFFECT));
  }

  /** The tests of single measures that a joint test is made from. */
  public List<TestProblem> parts() {
    return parts;
  }

  /** Equal for problems whose shuffles move the same rows in the same way. */
  public List<Object> labellings() {
    if (!(design() instanceof Model model)) {
      return parts.isEmpty() ? List.of() : parts.get(0).labellings();
    }
    return List.of(
        model.flips(),
        Arrays.hashCode(model.units().ofRow()),
        Arrays.deepHashCode(model.exchangeability().shuffles(shuffles)));
  }

  public Alternative alternative() {
    return design().isSigned() ? options.value(Option.ALTERNATIVE) : Alternative.GREATER;
  }

  /** h_s. */
  public double spatialBandwidth() {
    return bandwidth(Option.SPATIAL_BANDWIDTH, layout().axes().bandwidth());
  }

  /** The user's, or else the one that was chosen. */
  public double bandwidth(Option<Double> option, double chosen) {
    return options.get(option).orElse(chosen * options.value(Option.BANDWIDTH_FACTOR));
  }

  /** The most locations in one unit of the neighbourhood sums, without its halo. */
  public int patchSize() {
    return options
        .get(Option.PATCH_SIZE)
        .or(() -> options.get(Option.TILE_SIZE).map(size -> size * TILES_PER_PATCH))
        .orElse(USUAL_PATCH);
  }

  /** Replaces a tile's two-sided p-values with those of an alternative. */
  public static Tile sided(Tile tile, Alternative alternative) {
    if (alternative == Alternative.TWO_SIDED) {
      return tile;
    }
    double[] p = tile.get(Column.P);
    double[] statistic = tile.get(tile.has(Column.Z) ? Column.Z : Column.STATISTIC);
    return tile.with(Column.P, i -> alternative.sided(p[i], statistic[i]));
  }
}

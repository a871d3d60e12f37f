package napa.pipeline;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import napa.io.atlas.Anatomy;
import napa.io.space.Codec;
import napa.model.Block;
import napa.model.Model;
import napa.model.ModelFitter;
import napa.model.ScanNoise;
import napa.model.Shrinkage;
import napa.model.Values;
import napa.procedure.TestProblem;
import napa.resample.LocationSample;
import napa.resample.LocationStatistics;
import napa.resample.Preparation;
import napa.shard.Shards;
import napa.subjects.Hypothesis;
import napa.subjects.Participants;
import napa.subjects.Sample;
import napa.subjects.ScanSums;

/**
 * Fits the observed values of all the tests of one measure together, and sums what the checks of
 * each scan need. The values can still change a test: they show which subjects have gaps or nothing
 * at all, and give the working correlation and the weights of noise.
 */
final class FirstPass {
  private record Sums(ScanSums scans, ScanNoise noise, Shrinkage.Histogram scores)
      implements Serializable {
    Sums plus(Sums other) {
      return new Sums(scans.plus(other.scans), noise.plus(other.noise), scores.plus(other.scores));
    }
  }

  /**
   * What is made of one tile, by test.
   *
   * @param sums none if the tile has passed them on
   */
  private record Part(List<ModelFitter.Measured> measured, List<Sums> sums)
      implements Serializable {
    static List<Sums> sum(List<Sums> some, List<Sums> more) {
      return some.isEmpty()
          ? more
          : more.isEmpty() ? some : Shards.pairwise(Sums::plus).apply(some, more);
    }
  }

  /** A test's model, and what is doubtful about it. */
  private record Modelled(Sample sample, Hypothesis hypothesis, List<String> doubts) {
    static Modelled of(Sample sample) {
      List<String> doubts = new ArrayList<>();
      return new Modelled(sample, sample.hypothesis(doubts::add), doubts);
    }
  }

  private final Plan.Measure measure;
  private final Shards<List<TileValues>> byTest;
  private final List<Modelled> tests;
  private final List<ModelFitter> fitters;
  private final Shards<Part> parts;
  private final List<Sums> sums;

  static FittedTests of(Workspace workspace, Plan.Measure measure, CohortValues read) {
    Shards<TileValues> values = SparkShards.movedTo(workspace, read.scans());
    List<Sample> complete = TiledCohort.withoutGaps(measure.samples(), values);
    FirstPass first = new FirstPass(workspace, measure, values, read, complete);
    // A scan without any value is rare, and shows only in those sums, so it costs a second fit.
    List<Sample> filled =
        IntStream.range(0, complete.size())
            .mapToObj(k -> complete.get(k).withoutEmpty(first.sums.get(k).scans))
            .toList();
    boolean same =
        IntStream.range(0, filled.size())
            .allMatch(k -> filled.get(k).size() == complete.get(k).size());
    FirstPass last = same ? first : new FirstPass(workspace, measure, values, read, filled);
    Anatomy anatomy =
        read.domain().equals(measure.source().domain())
            ? measure.anatomy()
            : Codec.anatomyOf(
                read.domain(), workspace.session().storage(), complete.get(0).options());
    return new FittedTests(
        IntStream.range(0, filled.size()).mapToObj(k -> last.fitted(k, read, anatomy)).toList(),
        last.parts.zip(
            last.byTest,
            (part, tiles) -> k -> new ModelFitter.WithValues(part.measured.get(k), tiles.get(k))));
  }

  static ModelFitter fitter(Sample sample, Hypothesis hypothesis) {
    return TestProblem.modelFitter(hypothesis.model(), hypothesis.isByGroup(), sample.options());
  }

  private FirstPass(
      Workspace workspace,
      Plan.Measure measure,
      Shards<TileValues> values,
      CohortValues read,
      List<Sample> samples) {
    this.measure = measure;

    tests = samples.stream().map(Modelled::of).toList();
    List<int[][]> rows = samples.stream().map(Sample::scansByRow).toList();
    List<int[]> images =
        samples.stream()
            .map(
                sample ->
                    sample.images().stream()
                        .map(read.imageOffsets()::get)
                        .mapToInt(Objects::requireNonNull)
                        .toArray())
            .toList();
    byTest =
        values.map(
            tile ->
                IntStream.range(0, rows.size())
                    .mapToObj(k -> tile.withRows(rows.get(k)).withImages(images.get(k)))
                    .toList());
    var sampler = LocationSample.inTile(read.domain());
    List<ModelFitter> given =
        tests.stream().map(test -> fitter(test.sample, test.hypothesis)).toList();
    fitters =
        given.stream().noneMatch(ModelFitter::isUnfinished)
            ? given
            : workspace.stage(
                "statistics",
                "Estimating how noisy and how alike the scans are",
                () -> Preparation.of(byTest.map(tiles -> k -> sampler.apply(tiles.get(k))), given));
    parts = parts(byTest, fitters, sampler).keep();
    sums =
        workspace.stage(
            "statistics", "Testing each location", () -> parts.map(Part::sums).sum(Part::sum));
  }

  private static Shards<Part> parts(
      Shards<List<TileValues>> byTest,
      List<ModelFitter> fitters,
      Shards.Task<Values, Block> sampler) {
    return byTest
        .map(
            tiles -> {
              Part part = new Part(new ArrayList<>(), new ArrayList<>());
              for (int k = 0; k < tiles.size(); k++) {
                TileValues tile = tiles.get(k);
                part.measured.add(fitters.get(k).measure(tile));
                part.sums.add(
                    new Sums(
                        ScanSums.of(tile.withImages(new int[0]).byScan()),
                        ScanNoise.of((Model) fitters.get(k).design(), sampler.apply(tile)),
                        Shrinkage.Histogram.of(part.measured.get(k).tile())));
              }
              return part;
            })
        .passingOn(
            (before, own) -> new Part(own.measured, Part.sum(before.sums, own.sums)),
            own -> new Part(own.measured, List.of()));
  }

  private FittedTests.Test fitted(int k, CohortValues read, Anatomy anatomy) {
    Sample sample = tests.get(k).sample;
    var values = new RowValues(read.tiling(), read.scans(), sample.scansByRow());
    Model model = (Model) fitters.get(k).design();
    Sums all = sums.get(k);

    boolean continuous = all.noise.kind() == ScanNoise.Kind.CONTINUOUS;
    List<String> warnings = new ArrayList<>(measure.source().warnings());
    warnings.addAll(read.warnings());
    warnings.addAll(sample.warnings(all.scans, tests.get(k).doubts));
    if (sample.options().weighsByNoise() && !continuous) {
      warnings.add(
          "The values are whole numbers. If they are counts, a scan's spread follows its mean, so --weights noise holds back the scans with high counts, and not the poor ones. Leave it out then.");
    }
    // Under the null of one level's mean, that level's values would all count as noise.
    boolean judged = continuous && !model.units().isWeighted() && !model.isOfSomeRowsMean();
    double gain = judged ? all.noise.gain(model.units()) : 1;
    Participants who =
        sample.participants(
            tests.get(k).hypothesis.with(model), all.scans, gain, read.steps().get());
    return new FittedTests.Test(
        measure.tests().get(k),
        measure.name(),
        LocationStatistics.of(
            read.domain(),
            byTest.map(tiles -> tiles.get(k)),
            fitters.get(k),
            parts.map(part -> part.measured.get(k))),
        new Setting(
            sample.specification(),
            who,
            values,
            anatomy,
            warnings,
            Shrinkage.of(all.scores, all.noise.sharedVariance())));
  }
}

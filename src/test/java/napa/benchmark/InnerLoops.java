package napa.benchmark;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import napa.geometry.Axes;
import napa.geometry.Gaussian;
import napa.geometry.KernelSums;
import napa.geometry.Locations;
import napa.geometry.Smoother;
import napa.geometry.Tiling;
import napa.geometry.Voxels;
import napa.io.image.Nifti;
import napa.io.image.NiftiType;
import napa.math.Vectors;
import napa.model.Block;
import napa.model.MissingDataRule;
import napa.model.Model;
import napa.model.ModelFitter;
import napa.model.Models;
import napa.model.Pooling;
import napa.model.Shuffles;
import napa.model.Variance;
import napa.model.VarianceSums;
import napa.testing.MadeCohort;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The inner loops, each beside its plain alternative. {@code mvn -Dquick -Pjmh test} runs them. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class InnerLoops {
  private final Random random = new Random(1);
  private final Voxels brain = MadeCohort.maskedVolume(70, 86, 66);
  private final MadeCohort strip = MadeCohort.draw(MadeCohort.plane(32, 32), 200, 200, 0, 1);
  private final Model model = Models.twoSample(strip.isCase());
  private final Block block = strip.block();
  private final double[] hits = Vectors.of(brain.size(), i -> random.nextDouble() < 0.05 ? 1 : 0);

  private final byte[] inflated = new byte[4 * brain.grid().voxelCount() + 352];
  private byte[] gzipped;
  private Smoother binned;
  private Smoother exact;

  @Setup
  public void prepare() throws IOException {
    double[] image = new double[brain.grid().voxelCount()];
    IntStream.range(0, brain.size())
        .forEach(i -> image[brain.offset(i)] = 0.5 + 0.1 * random.nextGaussian());
    Path file = Files.createTempFile("napa", ".nii.gz");
    Nifti.write(Files.newOutputStream(file), brain.grid(), image, NiftiType.FLOAT32);
    gzipped = Files.readAllBytes(file);
    Files.delete(file);
    Locations sites = Locations.of(brain, new Tiling(brain, brain.size()).locations(0));
    Axes axes = Axes.of(sites.distinct(), sites.size(), true);
    binned = Gaussian.of(axes.bandwidth() / 2, 1.5, axes).over(sites, 1);
    exact = Gaussian.of(axes.bandwidth() / 2, 0, axes).over(sites, 1);
  }

  @Benchmark
  public byte[] inflateWithLibdeflate() {
    try (LibdeflateDecompressor decompressor = new LibdeflateDecompressor()) {
      decompressor.gzipDecompress(gzipped, 0, gzipped.length, inflated, 0, inflated.length);
    }
    return inflated;
  }

  @Benchmark
  public int inflateWithZlib() throws IOException {
    try (var in = new GZIPInputStream(new ByteArrayInputStream(gzipped), 1 << 16)) {
      return in.readNBytes(inflated, 0, inflated.length);
    }
  }

  /** 1,024 locations of 400 subjects. */
  @Benchmark
  public void scoreWith199Shuffles(org.openjdk.jmh.infra.Blackhole sink) {
    Variance variance = model.variance();
    Pooling pooling =
        new Pooling(VarianceSums.of(variance, model.observe(block, MissingDataRule.HALF).fit()), 0);
    model
        .relabelling(new Shuffles(199, 1))
        .run(
            new ModelFitter(model, MissingDataRule.HALF).withValues(block),
            MissingDataRule.HALF,
            (labelling, first, fit) -> sink.consume(variance.z(fit, pooling)));
  }

  @Benchmark
  public Object measureWithoutShuffles() {
    return model.observe(block, MissingDataRule.HALF);
  }

  /** One sum of hits over a brain. */
  @Benchmark
  public double[] kernelSumBinned() {
    return KernelSums.ofOthers(binned, hits);
  }

  @Benchmark
  public double[] kernelSumExact() {
    return KernelSums.ofOthers(exact, hits);
  }
}

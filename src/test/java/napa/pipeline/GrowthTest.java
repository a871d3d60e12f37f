package napa.pipeline;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongFunction;
import napa.testing.Csv;
import napa.testing.Python;
import napa.testing.Results;
import napa.testing.TestSpark;
import org.apache.spark.SparkContext;
import org.apache.spark.executor.TaskMetrics;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How the work on Spark grows with the cohort, by Spark's own metrics. */
class GrowthTest {
  private static final int VOXELS = 2048;
  private static final String CACHE = "spark.memory.storageFraction";

  @TempDir static Path temp;

  @BeforeAll
  static void makeStacks() throws Exception {
    Python.run(
        """
        import os, sys, numpy, nibabel, scipy.stats
        os.chdir(sys.argv[1])
        for n in 150, 600, 2400:
            values = numpy.random.default_rng(n).normal(size=(16, 16, 8, n)).astype("f4")
            nibabel.save(nibabel.Nifti1Image(values, numpy.eye(4)), f"{n}.nii")
            open(f"{n}.csv", "w").write("subject,group,age,score\\n" + "".join(f"s{k:04},{'ab'[k % 2]},{k * k % 31},{k * k % 17}\\n" for k in range(n)))
        t = scipy.stats.ttest_ind(values[..., 1::2].astype("f8"), values[..., ::2].astype("f8"), axis=3, equal_var=False).statistic
        numpy.savetxt("expected.csv", numpy.sort(t, axis=None), header="t", comments="")
        """,
        temp);
  }

  /** As for a large cohort, each pass reads the values back from Spark's files. */
  @BeforeAll
  static void cacheNothing() {
    TestSpark.session().sparkContext().conf().set(CACHE, "0");
  }

  @AfterAll
  static void cacheAgain() {
    TestSpark.session().sparkContext().conf().remove(CACHE);
  }

  @Test
  @Tag("trial")
  void theBytesShuffledGrowInProportionToTheSubjects() throws Exception {
    long[] bytes = new long[3];
    for (int k = 0; k < 3; k++) {
      int subjects = 150 << (2 * k);
      // Tiles shrink as subjects grow, which must add nothing that grows with both.
      bytes[k] =
          total(
              task -> task.shuffleWriteMetrics().bytesWritten(),
              subjects,
              "--case b --control a --permutations 19 --tile-size " + (512 >> k));
    }
    double perValue = (bytes[2] - bytes[1]) / (1800.0 * VOXELS);
    // Each value moves once as a float. The pilot's sample, here all, moves again as doubles.
    assertThat(perValue).isBetween((double) Float.BYTES, (double) Float.BYTES + Double.BYTES);
    assertThat(perValue).isCloseTo((bytes[1] - bytes[0]) / (450.0 * VOXELS), withinPercentage(10));
  }

  @Test
  void severalTestsShareEachPassOverTheValues() throws Exception {
    ToLongFunction<TaskMetrics> read = task -> task.shuffleReadMetrics().recordsRead();
    String model = "--model group+age+score --permutations 19 --tile-size 128 --test ";
    long one = total(read, 600, model + "age");
    // A pass reads a record for each subject and tile, and the other records are few.
    long pass = 600 * VOXELS / 128;
    assertThat(one).isGreaterThanOrEqualTo(3 * pass);
    assertThat(total(read, 600, model + "all") - one).isLessThan(pass / 2);
  }

  @Test
  void aStackThatSeveralTasksReadGivesSciPysTests() throws Exception {
    double[] t =
        Results.run(
                temp,
                "--case b --control a --permutations 0 --subjects",
                temp.resolve("2400.csv"),
                "--images",
                temp.resolve("2400.nii"))
            .locations()
            .numbers("statistic");
    Arrays.sort(t);
    assertClose("t", Csv.read(temp.resolve("expected.csv")).numbers("t"), t, 1e-9);
  }

  private static long total(ToLongFunction<TaskMetrics> metric, int subjects, String options)
      throws Exception {
    AtomicLong bytes = new AtomicLong();
    SparkListener counter =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd end) {
            bytes.addAndGet(metric.applyAsLong(end.taskMetrics()));
          }
        };
    SparkContext context = TestSpark.session().sparkContext();
    context.listenerBus().waitUntilEmpty();
    context.addSparkListener(counter);
    Results.run(
        temp,
        options,
        "--subjects",
        temp.resolve(subjects + ".csv"),
        "--images",
        temp.resolve(subjects + ".nii"));
    context.listenerBus().waitUntilEmpty();
    context.removeSparkListener(counter);
    return bytes.get();
  }
}

package napa.pipeline;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import napa.Cohort;
import napa.Napa;
import napa.Result;
import napa.testing.Cli;
import napa.testing.CountingFileSystem;
import napa.testing.Results;
import napa.testing.TestSpark;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a run of images costs in Spark, and what it leaves behind there. */
class OnePassTest {
  @TempDir static Path temp;

  private final SparkSession spark = TestSpark.session();

  @BeforeAll
  static void simulate() {
    Cli.succeed("simulate --voxel-size 12 --group-size 8 --out", temp.resolve("cohort"));
  }

  @Test
  void everyImageIsReadOnceWhateverIsAskedFor() throws Exception {
    spark
        .sparkContext()
        .hadoopConfiguration()
        .set("fs.counting.impl", CountingFileSystem.class.getName());
    for (String options : List.of("--compare", "--missing drop-subject --covariates age")) {
      CountingFileSystem.OPENED.clear();
      Results.run(
          temp,
          "--subjects",
          Path.of("counting:" + temp.resolve("cohort/subjects.csv")),
          "--case patient --control control --permutations 19",
          options);
      Map<String, Long> opened =
          CountingFileSystem.OPENED.stream()
              .filter(name -> name.startsWith("sub-"))
              .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
      // The driver looks at each header, and reads the first image as well.
      assertThat(opened.remove("sub-00001.nii.gz")).isEqualTo(3);
      assertThat(opened).hasSize(15);
      assertThat(opened.values()).containsOnly(2L);
    }
  }

  @Test
  void theNumberOfJobsDependsOnNeitherShufflesNorTiles() throws Exception {
    Napa napa = Napa.compare("patient", "control");
    // Enough shuffles that neither run sets off the draws by chance, which take more jobs.
    assertThat(jobs(napa.withPermutations(199).withOption("tile-size", "500")))
        .isEqualTo(jobs(napa.withPermutations(599).withOption("tile-size", "8")))
        .isEqualTo(21);
  }

  @Test
  void aSmallCohortIsOnlyReadBySparkAndGetsTheSameResult() throws Exception {
    assertThat(jobs(Napa.compare("patient", "control").withPermutations(19))).isOne();
    String groups = "--case patient --control control";
    for (String options :
        List.of(groups + " --compare", "--test age --method tfce", "--one-sample --method max-t")) {
      List<List<String>> tables = new ArrayList<>();
      for (String tiles : List.of("--overwrite", "--overwrite --tile-size 300")) {
        Cli.succeed(
            "run --permutations 19 --subjects",
            temp.resolve("cohort/subjects.csv"),
            options,
            tiles,
            "--out",
            temp.resolve("both"));
        tables.add(Files.readAllLines(temp.resolve("both/locations.csv")));
      }
      assertThat(tables.get(0)).hasSizeGreaterThan(1000).isEqualTo(tables.get(1));
    }
  }

  @Test
  void theCallersSessionIsLeftAsItWasFound() {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    var settings = spark.conf().getAll();
    var cached = List.copyOf(context.getPersistentRDDs().keySet());
    context.setJobDescription("the caller's");
    try (Result result =
        Napa.compare("patient", "control")
            .withPermutations(19)
            .withOption("tile-size", "500")
            .run(cohort())) {
      assertThat(result.locations().count()).isEqualTo(result.tested());
    }
    assertThat(context.getLocalProperty("spark.job.description")).isEqualTo("the caller's");
    assertThat(spark.conf().getAll()).isEqualTo(settings);
    assertThat(context.getPersistentRDDs().keySet()).isSubsetOf(cached);
    context.setJobDescription(null);
  }

  @Test
  void aZeroBackgroundIsUntestedAndAsIfMasked() throws Exception {
    String run = "--case patient --control control --permutations 19 --subjects";
    Results bare = Results.run(temp, run, temp.resolve("cohort/subjects.csv"));
    Results masked =
        Results.run(
            temp,
            run,
            temp.resolve("cohort/subjects.csv"),
            "--mask",
            temp.resolve("cohort/mask.nii.gz"));
    assertThat(bare.summary().at("/untested/constant").intValue())
        .isEqualTo(15 * 18 * 15 - masked.summary().get("tested").intValue());
    assertClose("q", masked.locations().numbers("q"), bare.locations().numbers("q"), 1e-10);
  }

  @Test
  void aTruncatedImageIsNamed() throws Exception {
    Cli.succeed("simulate --voxel-size 12 --group-size 3 --out", temp.resolve("cut"));
    Path image = temp.resolve("cut/sub-00005.nii.gz");
    Files.write(image, Arrays.copyOf(Files.readAllBytes(image), 900));
    assertThat(
            Cli.refusal(
                "run --case patient --control control --subjects",
                temp.resolve("cut/subjects.csv"),
                "--out",
                temp.resolve("none")))
        .contains("sub-00005.nii.gz");
  }

  private Cohort cohort() {
    return Cohort.fromImages(spark, temp.resolve("cohort/subjects.csv").toString())
        .withMask(temp.resolve("cohort/mask.nii.gz").toString());
  }

  private int jobs(Napa napa) throws Exception {
    AtomicInteger jobs = new AtomicInteger();
    SparkListener counter =
        new SparkListener() {
          @Override
          public void onJobStart(SparkListenerJobStart start) {
            jobs.incrementAndGet();
          }
        };
    spark.sparkContext().listenerBus().waitUntilEmpty();
    spark.sparkContext().addSparkListener(counter);
    napa.run(cohort()).close();
    spark.sparkContext().listenerBus().waitUntilEmpty();
    spark.sparkContext().removeSparkListener(counter);
    return jobs.get();
  }
}

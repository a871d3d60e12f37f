package napa.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import napa.testing.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The launcher of the unpacked archive, called from another folder through a link. */
class LauncherIT {
  @TempDir static Path installation;
  private static Path launcher;

  @TempDir Path folder;

  @BeforeAll
  static void install() throws Exception {
    Built.unpack(installation.resolve("with a space"));
    launcher =
        Files.createSymbolicLink(installation.resolve("link"), Path.of("with a space/submit/napa"));
  }

  @Test
  void keepsArgumentsAsTextAndUnderstandsUtf8InCronsLocale() throws Exception {
    String label = "@$(touch x) *;é";
    Examples.writeTable(folder.resolve("table.csv"), label);
    // Through a script, so that the test does not depend on its own locale.
    Files.writeString(
        folder.resolve("cron.sh"),
        """
        mv table.csv 'größe 脳.csv'
        "$1" run --table 'größe 脳.csv' --case '%s' --control control --out résultats &&
          mv résultats results && rm größe*
        """
            .formatted(label));
    Cli run = Program.start(folder, Map.of("LC_ALL", "C"), "sh", "cron.sh", launcher).succeed();

    assertThat(run.out()).startsWith(label + " − control").contains("résultats");
    assertThat(run.err()).doesNotContain("INFO", "WARN", "log4j");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("cron.sh", "results");
    assertThat(folder.resolve("results/_SUCCESS")).exists();
  }

  @Test
  void resultsAndStoresFollowTheUmask() throws Exception {
    Examples.writeTable(folder.resolve("table.csv"), "patient");
    Files.writeString(
        folder.resolve("private.sh"),
        """
        umask 077
        "$1" cohort add --store own/store --table table.csv >&2 &&
        "$1" run --store own/store --case patient --control control --method bh --out own/results >&2 &&
        find own -perm -g=r -o -perm -o=r
        """);
    assertThat(Program.start(folder, Map.of(), "sh", "private.sh", launcher).succeed().out())
        .isEmpty();
    assertThat(folder.resolve("own/results/locations.parquet")).isNotEmptyDirectory();
  }

  @Test
  void namesABadImageThatAnExecutorMeets() throws Exception {
    Cli.succeed("simulate --group-size 4 --voxel-size 10 --out", folder.resolve("cohort"));
    Path subjects = folder.resolve("cohort/subjects.csv");
    List<String> rows = Files.readAllLines(subjects);
    int column = List.of(rows.get(0).split(",")).indexOf("path");
    Path image = subjects.resolveSibling(rows.get(6).split(",", -1)[column]);
    byte[] bytes = Files.readAllBytes(image);
    Files.write(image, Arrays.copyOf(bytes, bytes.length / 2));

    Cli run =
        napa(
            Map.of(),
            List.of("run", "--subjects", subjects, "--case", "patient", "--control", "control"),
            List.of("--out", "results", "--master", "local-cluster[2,1,2048]"));
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains("Reading", "Error: " + image).doesNotContain("\tat ", "WARN");
    assertThat(run.out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"2048M, 8, 1024", "16384M, 8, 4096", "65536M, 4, 8192", "512G, 96, 131072"})
  void sizesTheHeapByMemoryAndCores(String memory, int cores, int megabytes) throws Exception {
    assertThat(napa(Map.of("JAVA_HOME", java("17.0.1", cores, memory)), "--help").out())
        .contains("-Xmx" + megabytes + "m\n");
  }

  @ParameterizedTest
  @CsvSource({
    "SLURM_CPUS_PER_TASK, SLURM_MEM_PER_NODE, 8000, 6498",
    "SLURM_CPUS_ON_NODE, SLURM_MEM_PER_CPU, 500, 1098",
    "SLURM_CPUS_PER_TASK, SLURM_MEM_PER_NODE, 0, 8192"
  })
  void keepsToASlurmJob(String cores, String memory, int given, int megabytes) throws Exception {
    Map<String, ?> job =
        Map.of("JAVA_HOME", java("17.0.1", 96, "512G"), cores, 4, memory, given, "TMPDIR", folder);
    assertThat(napa(job, "--help").out().lines())
        .contains(
            "-Xmx" + megabytes + "m", "-XX:ActiveProcessorCount=4", "-Djava.io.tmpdir=" + folder);
  }

  @ParameterizedTest
  @CsvSource({"1, 8, '', 1024, 2048", "2, 8, '', 256, 1177", "2, 2, 4000, 500, 2934"})
  void countsASlurmJobsMemoryOnTheWholeNode(
      int task, int node, String whole, int each, int megabytes) throws Exception {
    Map<String, ?> job =
        Map.of(
            "JAVA_HOME",
            java("17.0.1", 96, "512G"),
            "SLURM_CPUS_PER_TASK",
            task,
            "SLURM_CPUS_ON_NODE",
            node,
            "SLURM_MEM_PER_NODE",
            whole,
            "SLURM_MEM_PER_CPU",
            each);
    assertThat(napa(job, "--help").out().lines()).contains("-Xmx" + megabytes + "m");
  }

  @Test
  void aSignalIsToldOfInOneLine() throws Exception {
    Program study =
        Program.start(
            folder,
            Map.of(),
            launcher,
            "study",
            "--scenarios",
            "tiny-null,null",
            "--methods",
            "bh",
            "--replicates",
            "50",
            "--out",
            "out");
    study.awaitMessage("/50");
    study.process().destroy();
    assertThat(study.finish().err().lines().filter(line -> line.startsWith("Error")))
        .singleElement()
        .asString()
        .contains("stopped before it had finished");
  }

  @Test
  void scratchSpaceThatCannotBeUsedIsNamedOrDoneWithout() throws Exception {
    Path file = Files.writeString(folder.resolve("file"), "");
    Cli refused = napa(Map.of(), "demo", "--conf", "spark.local.dir=" + file);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("The scratch space " + file + " cannot be written");

    Examples.writeTable(folder.resolve("table.csv"), "patient");
    Cli done =
        napa(
            Map.of(
                "NAPA_JAVA_OPTS",
                "-Dorg.xerial.snappy.use.systemlib=true -Djava.library.path=" + folder),
            "run",
            "--table",
            "table.csv",
            "--case",
            "patient",
            "--control",
            "control",
            "--out",
            "out");
    assertThat(done.status()).as(done.err()).isZero();
  }

  @Test
  void aLockOfAnotherMachineHoldsUntilItIsNoLongerRenewed() throws Exception {
    String script =
        """
        source "$1"
        ln -s elsewhere:999999999 lock
        try_lock lock || echo held
        touch -h -t 200001010000 lock
        try_lock lock && echo taken
        touch -h -t 200001010000 lock
        until [[ -z $(find lock -mmin +5) ]]; do sleep 0.2; done
        (HOSTNAME=elsewhere && try_lock lock) || echo renewed
        ln -s "$HOSTNAME:999999999" dead
        try_lock dead && echo taken
        """;
    Path library = installation.resolve("with a space/submit/launcher/lock.sh");
    assertThat(
            Program.start(folder, Map.of(), "bash", "-c", script, "-", library)
                .succeed()
                .out()
                .lines())
        .containsExactly("held", "taken", "renewed", "taken");
  }

  @ParameterizedTest
  @CsvSource({"Succeeded, 0, 0", "Failed, 0, 1", "Running, 0, 1", "Pending, 3, 3"})
  void tellsHowADriversPodEnded(String phase, int submitted, int status) throws Exception {
    Path spark =
        program(
            "bin/spark-submit",
            """
            for phase in Pending %s; do
              printf '00:00:00.000 INFO LoggingPodStatusWatcherImpl: State changed, new state: \\n'
              printf '\\t pod name: napa-1-driver\\n\\t phase: %%s\\n' $phase
            done >&2
            exit %d
            """
                .formatted(phase, submitted));
    Cli run = napa(Map.of("SPARK_HOME", spark), "run", "--master=k8s://h", "--deploy-mode=cluster");
    assertThat(run.status()).as(run.err()).isEqualTo(status);
    assertThat(run.err())
        .isEqualTo(
            status == 1
                ? "Error: The pod napa-1-driver was last seen in the phase "
                    + phase
                    + ". 'kubectl logs' shows its messages.\n"
                : "");
  }

  @Test
  void passesMemorySettingsAndOptionsToJava() throws Exception {
    Cli run =
        napa(
            Map.of("NAPA_JAVA_OPTS", "-XshowSettings:all -Dstar=*"),
            List.of("--driver-memory", "700m", "--conf=spark.shuffle.compress=a b=c", "--version"));
    assertThat(run.out()).matches("napa \\d\\S+\n");
    assertThat(run.err())
        .contains("Heap Size: 700.00M", "spark.shuffle.compress = a b=c", "star = *");
    assertThat(run.err()).doesNotContain("napa.terminal");
  }

  @Test
  void givesSparksOptionsToAnInstalledSparkAndKeepsItsStatus() throws Exception {
    Path spark = program("bin/spark-submit", "printf '%s|' \"$@\"; exit 2");
    Cli run =
        napa(
            Map.of("SPARK_HOME", spark, "NAPA_JAR", "hdfs:///napa.jar"),
            List.of("run", "--config", "a b", "--master=yarn", "--verbose"),
            List.of("--executor-memory", "3g", "--conf", "spark.a=1", "--conf", "spark.b=2"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out())
        .endsWith(
            "|--master|yarn|--executor-memory|3g|--conf|spark.a=1|--conf|spark.b=2"
                + "|--class|napa.cli.Main|hdfs:///napa.jar|run|--config|a b|--verbose|");
  }

  @ParameterizedTest
  @CsvSource({
    "run --master, --master needs a value",
    "run --executor-memory 2g, --executor-memory needs --master",
    "run --driver-memory 4, such as 4g",
    "run --conf alpha, spark.KEY=VALUE",
    "run --master nowhere, --master is 'nowhere'",
    "run --alpah 1, --alpha",
  })
  void refusesBadUsage(String arguments, String message) throws Exception {
    Cli run = napa(Map.of(), List.of(arguments.split(" ")));
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains(message).doesNotContain("\tat ");
  }

  @Test
  void saysWhichJavaItNeeds() throws Exception {
    assertThat(napa(Map.of("JAVA_HOME", folder), "--help").err()).contains("needs Java 17");
    Path old = program("bin/java", "echo 'openjdk version \"11.0.2\"' >&2");
    Cli run = napa(Map.of("JAVA_HOME", old), "--help");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("needs Java 17", "11.0.2");
    assertThat(napa(Map.of("JAVA_HOME", java("25.0.1", 2, "8G")), "--help").err())
        .hasLineCount(1)
        .contains("Java 25, too new");
  }

  @Test
  void theJarHoldsNoClassThatCouldClashWithAClusters() throws Exception {
    try (JarFile jar = new JarFile(Built.JAR.toFile())) {
      assertThat(jar.stream().map(JarEntry::getName))
          .contains("META-INF/LICENSE", "META-INF/NOTICE")
          .filteredOn(name -> name.endsWith(".class"))
          .isNotEmpty()
          .allMatch(name -> name.matches("(napa|com/fulcrumgenomics/jlibdeflate|org/bytedeco)/.*"));
    }
  }

  private Cli napa(Map<String, ?> environment, Object... arguments) throws Exception {
    return Program.start(folder, environment, launcher, List.of(arguments)).finish();
  }

  /** A stand-in that describes a machine, and prints its arguments. */
  private Path java(String version, int cores, String memory) throws Exception {
    return program(
        "bin/java",
        """
            echo '[gc,init] Version: %s+12 (release)' >&2
            echo '[gc,init] CPUs: 128 total, %d available' >&2
            echo '[gc,init] Memory: %s' >&2
            printf '%%s\\n' "$@"
            """
            .formatted(version, cores, memory));
  }

  /** Writes a stand-in for a program, and returns the folder that it is installed in. */
  private Path program(String name, String script) throws Exception {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    assertThat(Files.writeString(file, "#!/bin/sh\n" + script).toFile().setExecutable(true))
        .isTrue();
    return folder;
  }
}

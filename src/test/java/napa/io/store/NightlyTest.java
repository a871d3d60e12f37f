package napa.io.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import napa.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The script for cron. Its calls of napa are relayed to this process, to save starting Spark. */
class NightlyTest {
  private static final String RELAY =
      """
      #!/bin/sh
      printf '%s\\t' "$@"; echo
      read -r status; exit "$status"
      """;

  @Test
  void addsAndRunsCanBeRepeatedAndStopsAtBadInput(@TempDir Path folder) throws Exception {
    Path study = Files.createDirectory(folder.resolve("a $study"));
    Cohorts cohorts = new Cohorts(study);
    Path table = Files.move(cohorts.table(0, 8), study.resolve("fa.csv"));
    Files.writeString(study.resolve("add.conf"), "store = store\ntable = fa.csv\nseries = tract");
    Files.writeString(
        study.resolve("run.conf"), "store = store\ncase = patient\ncontrol = control\nmethod = bh");
    assertThat(Files.writeString(study.resolve("relay"), RELAY).toFile().setExecutable(true))
        .isTrue();
    assertThat(night(study)).isZero();

    Files.move(cohorts.table(0, 12), table, REPLACE_EXISTING);
    assertThat(night(study)).isZero();
    var results = Cohorts.bytes(study.resolve("results"));
    assertThat(results.entrySet())
        .filteredOn(file -> file.getKey().matches("\\d{4}-\\d\\d-\\d\\d/summary.json"))
        .last()
        .asString()
        .containsPattern("\"n_case\" ?: 6");

    Files.writeString(table, Files.readString(table).replace("patient", "typo"));
    assertThat(night(study)).isEqualTo(2);
    assertThat(Cohorts.bytes(study.resolve("results"))).isEqualTo(results);
  }

  private static int night(Path study) throws Exception {
    var script =
        new ProcessBuilder(
            Path.of("submit/nightly").toAbsolutePath().toString(),
            study + "/add.conf",
            study + "/run.conf",
            study + "/results");
    script.environment().clear();
    script.environment().put("PATH", "/usr/bin:/bin");
    script.environment().put("NAPA", study + "/relay");
    Process process = script.start();
    try (BufferedReader calls = process.inputReader(UTF_8);
        PrintStream statuses = new PrintStream(process.getOutputStream(), true, UTF_8)) {
      for (String call = calls.readLine(); call != null; call = calls.readLine()) {
        statuses.println(Cli.call(Stream.of(call.split("\t")).map(Path::of).toArray()).status());
      }
    }
    return process.waitFor();
  }
}

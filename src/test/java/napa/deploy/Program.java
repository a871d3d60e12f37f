package napa.deploy;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import napa.testing.Cli;

/** A process that a test has started. Closing it kills it and its descendants. */
record Program(Process process, Path outFile, Path errFile) implements AutoCloseable {
  private static final int PATIENCE_MINUTES = 10;

  /** Each word is one argument, and a list stands for its elements. */
  static Program start(Path folder, Map<String, ?> environment, Object... words)
      throws IOException {
    List<String> command = flatten(Stream.of(words)).toList();
    Path logs = Files.createDirectories(Built.FOLDER.resolve("process-logs"));
    Path out = Files.createTempFile(logs, "", ".out");
    Path err = logs.resolve(out.getFileName().toString().replace(".out", ".err"));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    Map<String, String> variables = builder.environment();
    variables.keySet().removeIf(name -> name.matches("(SPARK|HADOOP|YARN|NAPA|SLURM|AWS)_.*"));
    variables.put("JAVA_HOME", System.getProperty("java.home"));
    variables.put("SPARK_LOCAL_IP", "127.0.0.1");
    // These processes are too short to repay the optimising compiler or an archive of classes.
    variables.put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1");
    variables.put("NAPA_ARCHIVE_CLASSES", "no");
    environment.forEach((name, value) -> variables.put(name, value.toString()));
    Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    process.getOutputStream().close();
    // A test run that is interrupted must leave no server behind.
    Program program = new Program(process, out, err);
    Runtime.getRuntime().addShutdownHook(new Thread(program::close));
    return program;
  }

  /** Waits for the end, whatever the exit status. */
  Cli finish() throws IOException, InterruptedException {
    try (Program running = this) {
      assertThat(running.process.waitFor(PATIENCE_MINUTES, MINUTES)).as(this::toString).isTrue();
      String err = Files.readString(errFile).replaceAll("Picked up JAVA_TOOL_OPTIONS.*\n", "");
      return new Cli(process.exitValue(), Files.readString(outFile), err);
    }
  }

  Cli succeed() throws IOException, InterruptedException {
    Cli testResult = finish();
    assertThat(testResult.status()).as(testResult.out() + testResult.err()).isZero();
    return testResult;
  }

  /** Fails if the process ends before the condition holds. */
  void await(Callable<Boolean> condition) throws Exception {
    Instant limit = Instant.now().plus(Duration.ofMinutes(PATIENCE_MINUTES));
    while (!condition.call()) {
      assertThat(process.isAlive() && Instant.now().isBefore(limit)).as(this::toString).isTrue();
      Thread.sleep(50);
    }
  }

  void awaitMessage(String text) throws Exception {
    await(() -> Files.readString(errFile).contains(text));
  }

  @Override
  public void close() {
    if (process.isAlive()) {
      List<ProcessHandle> descendants = process.descendants().toList();
      process.destroyForcibly().onExit().join();
      descendants.forEach(ProcessHandle::destroyForcibly);
    }
  }

  private static Stream<String> flatten(Stream<?> words) {
    return words.flatMap(
        word -> word instanceof List<?> list ? flatten(list.stream()) : Stream.of(word.toString()));
  }
}

package napa.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import napa.cli.Main;
import org.apache.spark.scheduler.TaskSchedulerImpl;

/** One call of the command line, on the tests' Spark. */
public record Cli(int status, String out, String err) {

  /** Strings are split at spaces; anything else, such as a path, is one argument. */
  public static Cli call(Object... arguments) {
    TestSpark.session();
    List<String> words = new ArrayList<>();
    for (Object argument : arguments) {
      words.addAll(
          argument instanceof String text
              ? List.of(text.split(" "))
              : List.of(argument.toString()));
    }
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out, true), new PrintWriter(err, true), words.toArray(String[]::new));
    return new Cli(status, out.toString(), err.toString());
  }

  public static Cli succeed(Object... arguments) {
    Cli call = call(arguments);
    assertThat(call.status).as(call.err).isZero();
    return call;
  }

  /** The message of a call that must end with status 2 and no stack trace. */
  public static String refusal(Object... arguments) {
    Cli call = call(arguments);
    assertThat(call.status).as(call.err).isEqualTo(2);
    assertThat(call.err).doesNotContain("\tat ");
    awaitTasks();
    return call.err;
  }

  /**
   * Spark gives up a job at its first failure, while other tasks may still write to the test's
   * folder.
   */
  private static void awaitTasks() {
    var scheduler = (TaskSchedulerImpl) TestSpark.session().sparkContext().taskScheduler();
    while (scheduler.runningTasksByExecutors().values().exists(tasks -> !tasks.equals(0))) {
      LockSupport.parkNanos(10_000_000);
    }
  }
}

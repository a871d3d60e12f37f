package napa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import napa.error.InputException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkConf;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. It exits with 0 when done, 2 on bad input or usage, and 1 on anything else. */
public final class Main {
  private static final int FAILURE = 1;
  private static final int BAD_INPUT = 2;
  private static final String FULL_HEAP =
      "The run does not fit in memory. Give it more with --driver-memory (on a cluster, --executor-memory), or lower --tile-size.";
  private static final byte[] FULL_HEAP_LINE = ("Error: " + FULL_HEAP + "\n").getBytes(UTF_8);

  private static final Pattern FULL_DISK =
      Pattern.compile("No space left on device|Disk quota exceeded");

  private static final List<Command> COMMANDS =
      List.of(
          new Demo(),
          new Run(),
          new NullCheck(),
          new StudyCommand(),
          new Simulate(),
          new CohortAdd(),
          new CohortRemove(),
          new CohortList(),
          new Inspect());

  /** Whether the user has been told why the process ends. */
  private static volatile boolean explained;

  private static volatile boolean stopped;

  private Main() {}

  public static void main(String[] args) {
    Thread.setDefaultUncaughtExceptionHandler(Main::uncaught);
    Runtime.getRuntime().addShutdownHook(new Thread(Main::explainStop));
    int status =
        run(
            new PrintWriter(System.out, true, UTF_8),
            new PrintWriter(System.err, true, UTF_8),
            args);
    explained = true;
    // YARN takes any call of exit, even with 0, for a failure of the driver.
    if (status != 0) {
      System.exit(status);
    }
  }

  /** Runs a command, on the running Spark if there is one, and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line = Usage.of(COMMANDS).setOut(out).setErr(err);
    ParseResult parsed;
    try {
      parsed = line.parseArgs(args);
    } catch (ParameterException mistake) {
      err.println("Error: " + mistake.getMessage());
      UnmatchedArgumentException.printSuggestions(mistake, err);
      err.println(
          "See '" + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
      return BAD_INPUT;
    }
    if (CommandLine.printHelpIfRequested(parsed)) {
      return 0;
    }
    while (parsed.hasSubcommand()) {
      parsed = parsed.subcommand();
    }
    if (!(parsed.commandSpec().userObject() instanceof Command command)) {
      parsed.commandSpec().commandLine().usage(err);
      return BAD_INPUT;
    }
    return run(command, Usage.arguments(command, parsed), out, err);
  }

  private static int run(Command command, Arguments typed, PrintWriter out, PrintWriter err) {
    boolean verbose = typed.isOn("verbose");
    try (Console console = new Console(out, err, verbose)) {
      if (!typed.among(List.of("master", "conf", "driver-memory")).isEmpty()) {
        throw new InputException(
            "--master, --conf and --driver-memory belong to the launcher, or before the jar of spark-submit.");
      }
      Arguments arguments =
          typed.get("config").isPresent() ? typed.withConfig(console, command.options()) : typed;
      arguments.check();
      command.run(arguments, console);
      return 0;
    } catch (Exception | OutOfMemoryError failure) {
      if (stopped) {
        // Spark's cancelled jobs are no cause, and the cause has been told.
        return FAILURE;
      }
      Optional<InputException> refusal = InputException.behind(failure);
      err.println(
          "Error: "
              + refusal
                  .map(Throwable::getMessage)
                  .orElseGet(() -> explain(failure, typed.get("out").orElse(""))));
      if (verbose) {
        failure.printStackTrace(err);
      }
      return refusal.isPresent() ? BAD_INPUT : FAILURE;
    }
  }

  /**
   * Spark would wait for ever for a thread that a full heap has ended. Nothing is allocated here.
   */
  private static void uncaught(Thread thread, Throwable failure) {
    explained = true;
    if (!(failure instanceof OutOfMemoryError)) {
      // Spark's threads stumble as it shuts down, which is no cause.
      if (!stopped) {
        failure.printStackTrace(System.err);
      }
      return;
    }
    stopped = true;
    try {
      System.err.write(FULL_HEAP_LINE, 0, FULL_HEAP_LINE.length);
      System.exit(FAILURE);
    } finally {
      Runtime.getRuntime().halt(FAILURE);
    }
  }

  private static void explainStop() {
    stopped = true;
    if (!explained) {
      System.err.println(
          "Error: napa was stopped before it had finished, as by a signal or at a job's time limit.");
    }
  }

  static String explain(Throwable failure, String out) {
    if (ExceptionUtils.getThrowableList(failure).stream()
        .anyMatch(cause -> cause.toString().contains("OutOfMemoryError"))) {
      return FULL_HEAP;
    }
    if (ExceptionUtils.getThrowableList(failure).stream()
        .map(Throwable::toString)
        .anyMatch(FULL_DISK.asPredicate())) {
      return "A disk or quota is full: that of the results%s, or that of the scratch space, %s. Make room, or name another with --out or --conf spark.local.dir=FOLDER."
          .formatted(out.isEmpty() ? "" : ", " + out, Console.scratch(new SparkConf()));
    }
    AccessDeniedException denied =
        ExceptionUtils.throwableOfType(failure, AccessDeniedException.class);
    if (denied != null) {
      return "Access to %s was denied. Check its permissions, and your credentials."
          .formatted(denied.getFile());
    }
    return ExceptionUtils.getRootCauseMessage(failure).lines().findFirst().orElse("")
        + "\nRun again with --verbose for details.";
  }
}

package napa.cli;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.Session;
import napa.io.Storage;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A command's surroundings: the two streams, and a Spark that is started only if it is needed. */
final class Console implements AutoCloseable {
  private static final long SILENT_MILLIS = 10_000;

  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean verbose;
  private @Nullable SparkSession started;

  Console(PrintWriter out, PrintWriter err, boolean verbose) {
    this.out = out;
    this.err = err;
    this.verbose = verbose;
  }

  void print(String text) {
    out.println(text);
    out.flush();
  }

  void progress(String message) {
    err.println(message);
    err.flush();
  }

  void warn(List<String> warnings) {
    warnings.forEach(warning -> progress("Warning: " + warning));
  }

  /** Redraws one line on a terminal, and prints a line for every tenth elsewhere. */
  void progressBar(String label, int done, int total) {
    int filled = 30 * done / total;
    String bar =
        "["
            + "#".repeat(filled)
            + ".".repeat(30 - filled)
            + "] "
            + done
            + "/"
            + total
            + " "
            + label;
    if (Boolean.getBoolean("napa.terminal")) {
      err.print("\r\033[K" + bar + (done == total ? "\n" : ""));
      err.flush();
    } else if (10 * done / total != 10 * (done - 1) / total) {
      progress(bar);
    }
  }

  SparkSession spark() {
    if (SparkSession.getDefaultSession().isEmpty()) {
      SparkConf conf =
          new SparkConf()
              .setIfMissing("spark.master", "local[*]")
              .setIfMissing("spark.app.name", "napa");
      // Spark would end a local run whose heap is full by itself, with a status of its own.
      if (conf.get("spark.master").matches("local(\\[.*)?")) {
        conf.setIfMissing("spark.executor.killOnFatalError.depth", "0");
        requireScratch(conf);
      }
      // A driver on the cluster logs to a file, which is all there is to read after a failure.
      if (!conf.get("spark.submit.deployMode", "client").equals("cluster")) {
        conf.setIfMissing("spark.log.level", verbose ? "INFO" : "OFF");
      }
      started = SparkSession.builder().config(conf).getOrCreate();
      started
          .sparkContext()
          .addSparkListener(new TimeLeft(this::progress, System::currentTimeMillis, SILENT_MILLIS));
    }
    return SparkSession.getDefaultSession().get();
  }

  /** The folders of Spark's scratch space, between commas. */
  static String scratch(SparkConf conf) {
    return Objects.requireNonNullElse(
        System.getenv("SPARK_LOCAL_DIRS"),
        conf.get("spark.local.dir", System.getProperty("java.io.tmpdir")));
  }

  /** Without any, Spark would end the process and say nothing. */
  private static void requireScratch(SparkConf conf) {
    String folders = scratch(conf);
    if (Stream.of(folders.split(",", -1)).noneMatch(Console::isWritable)) {
      throw new InputException(
          "The scratch space %s cannot be written. Name another folder with --conf spark.local.dir=FOLDER%s."
              .formatted(
                  folders,
                  System.getenv("SPARK_LOCAL_DIRS") == null ? "" : ", and unset SPARK_LOCAL_DIRS"));
    }
  }

  private static boolean isWritable(String folder) {
    try {
      File made = new File(folder);
      return (made.isDirectory() || made.mkdirs())
          && File.createTempFile("napa", null, made).delete();
    } catch (IOException e) {
      return false;
    }
  }

  Session session() {
    return new Session(storage(), this::spark);
  }

  /** File access that needs no running Spark, with the Hadoop settings that Spark would have. */
  Storage storage() {
    if (SparkSession.getDefaultSession().isDefined()) {
      return Storage.of(spark());
    }
    Configuration hadoop = new Configuration();
    for (var setting : new SparkConf().getAllWithPrefix("spark.hadoop.")) {
      hadoop.set(setting._1(), setting._2());
    }
    return new Storage(hadoop);
  }

  @Override
  public void close() {
    if (started != null) {
      started.stop();
    }
  }
}

package napa.pipeline;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import napa.error.InputException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** One use of the caller's Spark: it labels and times the stages, and leaves nothing cached. */
public final class Workspace implements AutoCloseable {
  private static final String DESCRIPTION = "spark.job.description";

  private final SparkSession spark;
  private final Consumer<String> progress;
  private final int cores;
  private final List<Runnable> releases = new ArrayList<>();
  private final Map<String, Double> seconds = Collections.synchronizedMap(new LinkedHashMap<>());

  public Workspace(SparkSession spark, Consumer<String> progress) {
    this.spark = spark;
    this.progress = progress;
    this.cores = context().defaultParallelism();
  }

  public SparkSession spark() {
    return spark;
  }

  public JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(spark.sparkContext());
  }

  public int cores() {
    return cores;
  }

  /** The bytes of heap that one task can count on. */
  public long heapPerTask() {
    return context().isLocal()
        ? Runtime.getRuntime().maxMemory() / cores
        : context().getConf().getSizeAsMb("spark.executor.memory", "1g")
            * (1 << 20)
            / context()
                .getConf()
                .getInt("spark.executor.cores", Runtime.getRuntime().availableProcessors());
  }

  /**
   * Runs a stage. Bad input that a task met is thrown as it was, not inside Spark's exception.
   *
   * @param name under which its seconds are added up
   * @param message what the user and Spark's interface are told
   */
  public <T> T stage(String name, String message, Supplier<T> work) {
    progress.accept(message);
    String callers = context().getLocalProperty(DESCRIPTION);
    context().setLocalProperty(DESCRIPTION, "napa: " + message);
    long start = System.nanoTime();
    try {
      return work.get();
    } catch (Exception failure) { // Spark throws checked exceptions that it does not declare.
      InputException.behind(failure)
          .ifPresent(
              refusal -> {
                throw refusal;
              });
      throw failure;
    } finally {
      seconds.merge(name, (System.nanoTime() - start) / 1e9, Double::sum);
      context().setLocalProperty(DESCRIPTION, callers);
    }
  }

  public Map<String, Double> seconds() {
    return new LinkedHashMap<>(seconds);
  }

  void onClose(Runnable release) {
    releases.add(release);
  }

  @Override
  public void close() {
    releases.forEach(Runnable::run);
    releases.clear();
  }
}

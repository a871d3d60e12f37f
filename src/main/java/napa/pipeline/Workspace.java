package napa.pipeline;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import napa.error.InputException;
import napa.io.Session;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;

/** One use of the caller's Spark: it labels and times the stages, and leaves nothing cached. */
public final class Workspace implements AutoCloseable {
  private static final String DESCRIPTION = "spark.job.description";

  /** What is kept of a location and what tasks hold of it, with as much again to spare. */
  static final long BYTES_PER_LOCATION = 2000;

  private final Session session;
  private final Consumer<String> progress;
  private int cores;
  private int locations;
  private final List<Runnable> releases = new ArrayList<>();
  private final Map<String, Double> seconds = Collections.synchronizedMap(new LinkedHashMap<>());

  public Workspace(Session session, Consumer<String> progress) {
    this.session = session;
    this.progress = progress;
  }

  /** One on the same Spark, which keeps what it caches until it is closed itself. */
  public Workspace another() {
    Workspace other = new Workspace(session, progress);
    other.locations = locations;
    return other;
  }

  /** Is told the size of the domain, before anything is kept. */
  void expect(int size) {
    locations = size;
  }

  /**
   * Spark knows nothing of the whole maps that tasks hold, so large ones need the heap left to
   * them.
   */
  StorageLevel storageLevel() {
    return locations * BYTES_PER_LOCATION > heap()
        ? StorageLevel.DISK_ONLY()
        : StorageLevel.MEMORY_AND_DISK();
  }

  /** The same, which goes on counting from the seconds spent so far. */
  Workspace continued() {
    Workspace next = another();
    next.seconds.putAll(seconds());
    return next;
  }

  public Session session() {
    return session;
  }

  public SparkSession spark() {
    return session.spark();
  }

  public JavaSparkContext context() {
    return session.context();
  }

  public int cores() {
    if (cores == 0) {
      cores = session.cores();
    }
    return cores;
  }

  /** The bytes of heap of each executor. */
  public long heap() {
    return context().isLocal()
        ? Runtime.getRuntime().maxMemory()
        : context().getConf().getSizeAsMb("spark.executor.memory", "1g") << 20;
  }

  /** Those that Spark keeps for cached data. */
  long cache() {
    var settings = context().getConf();
    return (long)
        (heap()
            * settings.getDouble("spark.memory.fraction", 0.6)
            * settings.getDouble("spark.memory.storageFraction", 0.5));
  }

  /** Those that one task can count on. */
  public long heapPerTask() {
    return heap()
        / (context().isLocal()
            ? cores()
            : context()
                .getConf()
                .getInt("spark.executor.cores", Runtime.getRuntime().availableProcessors()));
  }

  /**
   * Runs a stage. Bad input that a task met is thrown as it was, not inside Spark's exception.
   *
   * @param name under which its seconds are added up
   * @param message what the user and Spark's interface are told
   */
  public <T> T stage(String name, String message, Supplier<T> work) {
    String callers = context().getLocalProperty(DESCRIPTION);
    context().setLocalProperty(DESCRIPTION, "napa: " + message);
    try {
      return onDriver(name, message, work);
    } finally {
      context().setLocalProperty(DESCRIPTION, callers);
    }
  }

  /** Runs a stage that starts Spark only if it comes to need it. */
  public <T> T onDriver(String name, String message, Supplier<T> work) {
    progress.accept(message);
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
    }
  }

  void tell(String message) {
    progress.accept(message);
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

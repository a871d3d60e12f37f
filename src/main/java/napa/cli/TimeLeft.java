package napa.cli;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import napa.math.Numerals;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/** Says how far a long stage of Spark's has come, and how long it will still take. */
final class TimeLeft extends SparkListener {
  private final Consumer<String> progress;
  private final LongSupplier millis;
  private final long patience;
  private final Map<Integer, Stage> stages = new HashMap<>();
  private long spoke;

  private static final class Stage {
    final long start;
    final int tasks;
    int done;

    Stage(long start, int tasks) {
      this.start = start;
      this.tasks = tasks;
    }
  }

  /** Takes a clock, and how long it keeps silent, both in milliseconds. */
  TimeLeft(Consumer<String> progress, LongSupplier millis, long patience) {
    this.progress = progress;
    this.millis = millis;
    this.patience = patience;
  }

  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted event) {
    begin(event.stageInfo().stageId(), event.stageInfo().numTasks());
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd event) {
    if (event.taskInfo().successful()) {
      advance(event.stageId());
    }
  }

  @Override
  public void onStageCompleted(SparkListenerStageCompleted event) {
    stages.remove(event.stageInfo().stageId());
  }

  void begin(int id, int tasks) {
    stages.put(id, new Stage(millis.getAsLong(), tasks));
  }

  void advance(int id) {
    Stage stage = stages.get(id);
    long now = millis.getAsLong();
    if (stage != null
        && ++stage.done < stage.tasks
        && now - Math.max(spoke, stage.start) >= patience) {
      spoke = now;
      double seconds = (now - stage.start) / 1000.0 * (stage.tasks - stage.done) / stage.done;
      progress.accept(
          "  %d%% of this step is done, and about %s are left"
              .formatted(100 * stage.done / stage.tasks, Numerals.duration(seconds)));
    }
  }
}

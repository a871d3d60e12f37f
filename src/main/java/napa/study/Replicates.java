package napa.study;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import napa.shard.Shards;

/** Runs whole small analyses side by side, in rounds so that there is progress to show. */
final class Replicates {
  private static final int ROUNDS = 10;

  /** What one core works with. */
  record Worker<T>(int number, T data) implements Serializable {}

  private Replicates() {}

  /** The scores of replicates 0 to {@code count − 1}, in order. */
  static <T> List<Scorecard> run(
      Shards<Worker<T>> workers,
      String scenario,
      int count,
      Shards.Numbered<T, List<Scorecard>> replicate,
      Progress progress) {
    int each = Math.max(1, count / (ROUNDS * workers.count()));
    List<Scorecard> scores = new ArrayList<>();
    for (int done = 0; done < count; done += each * workers.count()) {
      int first = done;
      workers
          .collect(
              worker ->
                  IntStream.range(
                          first + worker.number * each,
                          Math.min(count, first + (worker.number + 1) * each))
                      .mapToObj(number -> replicate.apply(number, worker.data))
                      .flatMap(List::stream)
                      .toList())
          .forEach(scores::addAll);
      progress.update(scenario, Math.min(count, done + each * workers.count()), count);
    }
    return scores;
  }
}

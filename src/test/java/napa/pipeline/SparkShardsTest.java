package napa.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import napa.io.Session;
import napa.testing.TestSpark;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparkShardsTest {
  @ParameterizedTest
  @ValueSource(ints = {5, 70})
  void shardsAreAddedInOneOrderWhicheverTaskEndsLast(int count) {
    List<String> shards = IntStream.range(0, count).mapToObj(k -> k + " ").toList();
    String sum = joined(shards, "0 ");
    assertThat(sum.split("(?<= )")).containsExactlyInAnyOrderElementsOf(shards);
    assertThat(joined(shards, "1 ")).isEqualTo(sum);
  }

  private static String joined(List<String> shards, String late) {
    try (Workspace workspace = new Workspace(Session.of(TestSpark.session()), message -> {})) {
      return SparkShards.of(workspace, shards)
          .map(
              shard -> {
                if (shard.equals(late)) {
                  LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
                }
                return shard;
              })
          .sum(String::concat);
    }
  }
}

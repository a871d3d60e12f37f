package napa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class TimeLeftTest {
  @Test
  void aLongStageSaysWhatIsLeftAndAShortOneNothing() {
    List<String> lines = new ArrayList<>();
    AtomicLong clock = new AtomicLong();
    TimeLeft listener = new TimeLeft(lines::add, clock::get, 30_000);
    listener.begin(1, 10);
    for (int task = 0; task < 10; task++) {
      clock.addAndGet(1000);
      listener.advance(1);
    }
    assertThat(lines).isEmpty();
    listener.begin(2, 10);
    for (int task = 0; task < 10; task++) {
      clock.addAndGet(20_000);
      listener.advance(2);
    }
    assertThat(lines).hasSize(4);
    assertThat(lines.get(0)).contains("20%", "3 minutes");
    assertThat(lines.get(3)).contains("80%", "41 s");
  }
}

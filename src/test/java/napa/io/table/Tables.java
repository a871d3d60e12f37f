package napa.io.table;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import napa.error.InputException;
import napa.io.Storage;
import org.apache.hadoop.conf.Configuration;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** What the tests of tables share. */
final class Tables {
  static final Storage STORAGE = new Storage(new Configuration());

  private Tables() {}

  static void assertRefused(ThrowingCallable reading, String... phrases) {
    assertThatThrownBy(reading).isInstanceOf(InputException.class).hasMessageContainingAll(phrases);
  }
}

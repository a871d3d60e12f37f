package napa.error;

import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Gathers refusals, so that one run reports all that is wrong with a file. */
public final class Faults {
  private static final int MOST_SHOWN = 25;

  private final Set<String> messages = new LinkedHashSet<>();

  public void add(String message) {
    messages.add(message);
  }

  /** The result of some work, or nothing if it refuses. */
  public <T> Optional<T> attempt(Supplier<T> work) {
    try {
      return Optional.of(work.get());
    } catch (InputException refusal) {
      add(String.valueOf(refusal.getMessage()));
      return Optional.empty();
    }
  }

  public void verify(Runnable check) {
    attempt(
        () -> {
          check.run();
          return this;
        });
  }

  /**
   * The result of work that nothing can go on without. Its refusal brings the earlier ones along.
   */
  public <T> T require(Supplier<T> work) {
    return attempt(work).orElseThrow(this::all);
  }

  /** Refuses if there is any fault. */
  public void check() {
    if (!messages.isEmpty()) {
      throw all();
    }
  }

  private InputException all() {
    String shown = messages.stream().limit(MOST_SHOWN).collect(Collectors.joining("\n"));
    int more = messages.size() - MOST_SHOWN;
    messages.clear();
    return new InputException(more > 0 ? shown + "\nThere are " + more + " more faults." : shown);
  }
}

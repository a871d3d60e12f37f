package napa.error;

import java.util.Optional;

/** Bad input or usage. The message names the file, the place and the cause. */
public final class InputException extends IllegalArgumentException {
  public InputException(String message) {
    super(message);
  }

  /** Finds the refusal behind a failure, since Spark wraps whatever a task throws. */
  public static Optional<InputException> behind(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException refusal) {
        return Optional.of(refusal);
      }
    }
    return Optional.empty();
  }
}

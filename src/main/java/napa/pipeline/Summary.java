package napa.pipeline;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import napa.design.Untested;
import napa.method.Alternative;
import napa.method.Method;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a run as a whole.
 *
 * @param participants none for ready-made statistics
 * @param increases the discoveries with case above control
 * @param parameters what the method chose; a length that does not exist is infinite
 * @param comparison each of {@link Options#methods} in turn
 */
public record Summary(
    Options options,
    @Nullable Participants participants,
    int tested,
    Map<Untested, Integer> untested,
    long discoveries,
    long increases,
    long decreases,
    @Nullable Double globalP,
    @Nullable String weighting,
    Map<String, Object> parameters,
    List<Compared> comparison,
    List<String> warnings)
    implements Serializable {

  /** One method's discoveries, and how many of them each compared method shares. */
  public record Compared(Method method, long discoveries, List<Long> shared)
      implements Serializable {}

  /** The direction of every difference, in the user's labels, such as "patient − control". */
  public String contrast() {
    return options.get(Option.CASE).orElse("case")
        + " − "
        + options.get(Option.CONTROL).orElse("control");
  }

  /** Whether the rate holds among the increases alone, and among the decreases alone. */
  public boolean holdsInEachDirection() {
    return options.method() == Method.CALIBRATED
        && options.alternative() == Alternative.TWO_SIDED
        && (participants != null || discoveries == increases + decreases);
  }
}

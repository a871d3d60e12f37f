package napa.procedure;

import java.util.List;
import java.util.Locale;

/** What a user must know before trusting a method. Every message gives the same advice. */
public final class Cautions {
  private static final String ADVICE =
      "For a result to publish, use the default method, calibrated, with its shuffles, on the subjects' own values. null-check measures each method's error rate on your data.";

  private Cautions() {}

  /** The warning that goes with a published method's result. */
  public static List<String> ofPublished(String method) {
    return List.of(
        "As published, %s can exceed the stated error rate on smooth or skewed data and in small groups. %s"
            .formatted(method, ADVICE));
  }

  /** Whether there are shuffles, and enough of them for a test by shuffling to reach α. */
  public static List<String> ofShuffles(int shuffles, double possibleLabellings, double alpha) {
    double labellings = Math.min(shuffles + 1, possibleLabellings);
    if (shuffles == 0) {
      return List.of(
          "No labels were shuffled, so the result assumes that the noise at different locations is independent. On smooth data it can exceed the stated error rate. "
              + ADVICE);
    }
    if (1 / labellings > alpha) {
      return List.of(
          String.format(
              Locale.ROOT,
              "There are too few arrangements of the labels (%.0f) for the global test to reach α = %s, so no discovery is to be expected. %s",
              labellings,
              alpha,
              labellings < possibleLabellings
                  ? "Raise --permutations."
                  : "More subjects are needed."));
    }
    if (labellings < 2 / alpha && labellings == possibleLabellings) {
      return List.of(
          String.format(
              Locale.ROOT,
              "There are too few arrangements of the labels (%.0f) to be sure of reaching α = %s: an arrangement and its mirror image look alike, so even a clear difference may go unreported.",
              labellings,
              alpha));
    }
    return List.of();
  }
}

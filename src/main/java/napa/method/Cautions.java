package napa.method;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What a user must know before trusting a method. The figures are from docs/validation.md. */
public final class Cautions {
  private Cautions() {}

  /** The warning that goes with a published method's result, if it needs one. */
  public static List<String> ofPublished(Method method) {
    String measured =
        switch (method) {
          case NAPA -> "43% to 92%";
          case LAWS -> "23% to 68%";
          case GAP -> "44% to 88%";
          case GAP_LAWS -> "39% to 85%";
          case BH -> "7% to 39%";
          case CALIBRATED -> "";
        };
    return measured.isEmpty()
        ? List.of()
        : List.of(
            ("As published, %s can exceed the stated error rate on smooth data or small groups: in"
                    + " random halves of three real groups, where nothing differs, it reported"
                    + " findings in %s of the splits at α = 0.05. Run null-check on your own data,"
                    + " or use the default method, calibrated.")
                .formatted(method, measured));
  }

  static List<String> ofCalibrated(Evidence evidence, StudentTests tests) {
    List<String> warnings = new ArrayList<>();
    int shuffles = evidence.design.shuffles();
    double alpha = evidence.settings.alpha();
    double labellings = Math.min(shuffles + 1, evidence.design.labellings());
    if (shuffles == 0) {
      warnings.add(
          "No labels were shuffled, so the result assumes that the noise at different locations is"
              + " independent. On smooth data it can exceed the stated error rate.");
    } else if (1 / labellings > alpha) {
      String remedy =
          labellings < evidence.design.labellings()
              ? "Raise --permutations."
              : "More subjects are needed.";
      warnings.add(
          String.format(
              Locale.ROOT,
              "There are too few labellings (%.0f) for the global test to reach α = %s, so no discovery is to be expected. %s",
              labellings,
              alpha,
              remedy));
    } else if (labellings < 2 / alpha && labellings == evidence.design.labellings()) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "There are too few labellings (%.0f) to be sure of reaching α = %s: a labelling and its mirror image look alike, so even a clear difference may go unreported.",
              labellings,
              alpha));
    }
    if (tests.areSmallAndUnequal()) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The groups are small and their variances differ, typically %.1f times more than chance explains. Shuffling cannot imitate that, so a stray location or two may get through: do not rely on isolated discoveries.",
              tests.varianceRatio()));
    }
    if (tests.tieAuxiliaryToT()) {
      warnings.add(
          "The ratio of the groups' variances changes from place to place, so the auxiliary statistic was left out of the weights.");
    }
    return warnings;
  }
}

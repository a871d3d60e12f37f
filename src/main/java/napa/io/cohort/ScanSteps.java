package napa.io.cohort;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import napa.math.Numerals;

/**
 * What was done to the scans before they were tested.
 *
 * @param fwhm that of the smoothing, in millimetres; 0 without any
 */
public record ScanSteps(Set<Step> done, double fwhm) implements Serializable {
  public static final ScanSteps NONE = new ScanSteps(Set.of(), 0);

  /** In their order. */
  public enum Step {
    ZEROS_MISSING("--zero-is-missing"),
    PADDED(""),
    RESAMPLED("--resample"),
    MASK_RESAMPLED(""),
    OWN_MASKS("a --mask for each scan"),
    ZEROS_FAILED("");

    /** How it is asked for; empty for one that the images call for. */
    private final String option;

    Step(String option) {
      this.option = option;
    }
  }

  public boolean has(Step step) {
    return done.contains(step);
  }

  public ScanSteps with(Step step, boolean happened) {
    return new ScanSteps(
        Stream.of(Step.values())
            .filter(one -> has(one) || (happened && one == step))
            .collect(Collectors.toSet()),
        fwhm);
  }

  /** Only those that options ask for. */
  public ScanSteps asked() {
    return new ScanSteps(
        done.stream().filter(step -> !step.option.isEmpty()).collect(Collectors.toSet()), fwhm);
  }

  /** Those options, for a message. */
  public String options() {
    List<String> options =
        Stream.concat(
                asked().done.stream().sorted().map(step -> step.option),
                Stream.of("--smooth " + Numerals.label(fwhm)).filter(text -> fwhm > 0))
            .toList();
    return options.isEmpty() ? "no step of preparation" : String.join(", ", options);
  }
}

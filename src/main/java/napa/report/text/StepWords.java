package napa.report.text;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import napa.formula.Variable;
import napa.io.cohort.ScanSteps;
import napa.math.Numerals;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.Summary;
import napa.subjects.Participants;

/** How the scans were prepared, and how the tested locations were chosen. */
public final class StepWords {
  private StepWords() {}

  /** A sentence for each step, in their order, by the key that {@code summary.json} gives it. */
  public static Map<String, String> of(Summary summary) {
    Options options = summary.options();
    Participants who = summary.participants();
    ScanSteps steps = who == null ? ScanSteps.NONE : who.steps();
    Map<String, String> said = new LinkedHashMap<>();
    steps.done().stream()
        .sorted()
        .forEach(step -> said.put(step.name().toLowerCase(Locale.ROOT), sentence(step, options)));
    if (steps.fwhm() > 0) {
      said.put(
          "smooth",
          "Each scan was smoothed by a Gaussian of %s mm FWHM, which left missing values out."
              .formatted(Numerals.label(steps.fwhm())));
    }
    file(options, Option.MASK)
        .filter(mask -> !steps.has(ScanSteps.Step.OWN_MASKS))
        .ifPresent(mask -> said.put("mask", "The analysis was confined to the mask " + mask + "."));
    options
        .get(Option.MASK_THRESHOLD)
        .ifPresent(
            threshold ->
                said.put(
                    "mask_threshold",
                    "Only locations at which every scan was above %s were kept."
                        .formatted(Numerals.label(threshold))));
    if (who != null
        && who.covariates().stream().anyMatch(one -> one.name().equals(Variable.GLOBAL))) {
      said.put("global", "The term global() was each scan's mean over the mask.");
    }
    options
        .get(Option.SCALE)
        .ifPresent(
            scale ->
                said.put(
                    "scale",
                    "Each scan was divided by its own %s over the mask."
                        .formatted(scale == Option.Scale.MEAN ? "mean" : "standard deviation")));
    String atlas = file(options, Option.ATLAS).orElse("");
    options
        .get(Option.REGIONS)
        .ifPresent(
            names ->
                said.put(
                    "regions",
                    "Only the regions %s of the atlas %s were tested."
                        .formatted(Words.list(names), atlas)));
    if (options.isOn(Option.REGION_MEANS)) {
      said.put(
          "region_means",
          "Each scan's values were averaged within each region of the atlas " + atlas + ".");
    }
    return said;
  }

  /** Without its folder, which would tell readers about the author's machine. */
  static Optional<String> file(Options options, Option<?> option) {
    return Optional.ofNullable(options.given().get(option.name()))
        .map(path -> path.replaceAll("[^,]*/(?=[^,/])", ""));
  }

  private static String sentence(ScanSteps.Step step, Options options) {
    return switch (step) {
      case ZEROS_MISSING -> "Zeros counted as missing.";
      case PADDED ->
          "The images had different fields of view on one lattice, and what one lacked counted as missing.";
      case RESAMPLED ->
          "Each image was interpolated trilinearly onto "
              + file(options, Option.RESAMPLE).map(name -> "the grid of " + name).orElse("one grid")
              + ".";
      case MASK_RESAMPLED -> "The mask was laid on the images' grid by nearest neighbour.";
      case OWN_MASKS ->
          "Each scan counted as missing outside its own mask"
              + file(options, Option.MASK).map(name -> " (" + name + ")").orElse("")
              + ".";
      case ZEROS_FAILED ->
          "Zeros that lay far from the other scans' values, or in blocks, were taken for failed measurements and counted as missing.";
    };
  }
}

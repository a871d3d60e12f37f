package napa.pipeline;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import napa.design.Shuffles;
import napa.error.InputException;
import napa.method.Alternative;
import napa.method.Kernel;
import napa.method.Method;
import napa.method.Names;
import napa.method.Settings;
import napa.method.Tuning;

/** The options that were given, each checked when it was set, and the defaults of the others. */
public record Options(Map<Option, String> given) implements Serializable {
  public static final Options DEFAULTS = new Options(Map.of());

  static final int MOST_SHUFFLES = 100_000;
  private static final int TILES_PER_PATCH = 64;

  public Options with(Option option, String value) {
    Map<Option, String> changed = new TreeMap<>(given);
    changed.put(option, option.checked(value));
    return new Options(changed);
  }

  public Optional<String> get(Option option) {
    return Optional.ofNullable(given.get(option));
  }

  public boolean isOn(Option option) {
    return "true".equals(given.get(option));
  }

  public List<String> covariates() {
    return list(Option.COVARIATES);
  }

  /** The names in a comma-separated option; none when it was not given. */
  public List<String> list(Option option) {
    return get(option).stream()
        .flatMap(names -> Arrays.stream(names.split(",")))
        .map(String::strip)
        .toList();
  }

  public Method method() {
    return choice(Option.METHOD, Method.values()).orElse(Method.CALIBRATED);
  }

  /** The chosen method, and after it those that it is compared with. */
  public List<Method> methods() {
    Stream<Method> others = isOn(Option.COMPARE) ? Arrays.stream(Method.values()) : Stream.empty();
    return Stream.concat(Stream.of(method()), others).distinct().toList();
  }

  public double alpha() {
    return get(Option.ALPHA).map(Double::valueOf).orElse(0.05);
  }

  public long seed() {
    return get(Option.SEED).map(Long::valueOf).orElse(1L);
  }

  public Alternative alternative() {
    return choice(Option.ALTERNATIVE, Alternative.values()).orElse(Alternative.TWO_SIDED);
  }

  public boolean drops(Option.Missing what) {
    return choice(Option.MISSING, Option.Missing.values()).equals(Optional.of(what));
  }

  /** Only {@code calibrated} needs shuffles. */
  public Shuffles shuffles() {
    if (!methods().contains(Method.CALIBRATED)) {
      return Shuffles.NONE;
    }
    int count =
        get(Option.PERMUTATIONS).map(Integer::valueOf).orElse(Settings.defaultShuffles(alpha()));
    if (count > MOST_SHUFFLES) {
      throw new InputException(
          "--alpha %s needs more than the %d shuffles that are supported. Raise it, or set --permutations."
              .formatted(given.get(Option.ALPHA), MOST_SHUFFLES));
    }
    return new Shuffles(count, seed(), get(Option.PERMUTATIONS).isEmpty());
  }

  public Settings settings() {
    Map<Tuning, Double> tuning = new EnumMap<>(Tuning.class);
    for (Option option :
        List.of(Option.SPATIAL_BANDWIDTH, Option.AUXILIARY_BANDWIDTH, Option.TAU)) {
      Tuning setting = Tuning.valueOf(option.name());
      get(option).ifPresent(value -> tuning.put(setting, Double.valueOf(value)));
      refuseUnless(methods().stream().anyMatch(method -> method.uses(setting)), option);
    }
    // A method has a kernel if and only if it has a spatial bandwidth.
    refuseUnless(
        methods().stream().anyMatch(method -> method.uses(Tuning.SPATIAL_BANDWIDTH)),
        Option.KERNEL);
    int patchSize =
        get(Option.TILE_SIZE)
            .map(size -> Integer.parseInt(size) * TILES_PER_PATCH)
            .orElse(Settings.DEFAULT_PATCH_SIZE);
    return new Settings(
        alpha(),
        alternative(),
        choice(Option.KERNEL, Kernel.values()).orElse(Kernel.AUTO),
        tuning,
        patchSize,
        shuffles());
  }

  /**
   * A warning of the options that none of these methods uses. Every run.conf has the default seed.
   */
  public List<String> ignoredBy(List<Method> methods, boolean seeded) {
    boolean shuffled = methods.contains(Method.CALIBRATED);
    List<String> flags =
        given.keySet().stream()
            .filter(
                option ->
                    switch (option) {
                      case PERMUTATIONS -> !shuffled;
                      case SEED -> !shuffled && !seeded && seed() != 1;
                      case KERNEL ->
                          methods.stream()
                              .noneMatch(method -> method.uses(Tuning.SPATIAL_BANDWIDTH));
                      case SPATIAL_BANDWIDTH, AUXILIARY_BANDWIDTH, TAU ->
                          methods.stream()
                              .noneMatch(method -> method.uses(Tuning.valueOf(option.name())));
                      default -> false;
                    })
            .map(Option::flag)
            .toList();
    return flags.isEmpty()
        ? List.of()
        : List.of(
            "%s had no effect: the chosen method does not use %s."
                .formatted(String.join(" and ", flags), flags.size() == 1 ? "it" : "them"));
  }

  /** Refuses options that would otherwise be ignored in silence. */
  public void refuse(String context, Option... unused) {
    for (Option option : unused) {
      if (option.isSwitch() ? isOn(option) : given.containsKey(option)) {
        throw new InputException(option.flag() + " does not apply to " + context + ".");
      }
    }
  }

  private void refuseUnless(boolean used, Option option) {
    if (!used) {
      refuse("--method " + method(), option);
    }
  }

  private <E extends Enum<E>> Optional<E> choice(Option option, E[] choices) {
    return get(option).map(name -> Names.parse(option.flag(), name, choices));
  }
}

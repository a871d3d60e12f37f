package napa.cli;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.RunConf;
import napa.io.Storage;
import napa.io.cohort.Input;
import napa.io.cohort.InputOption;
import napa.method.Method;
import napa.method.Names;
import napa.method.calibrated.Calibrated;
import napa.pipeline.Option;
import napa.pipeline.Options;
import org.apache.hadoop.fs.Path;

/** A command's options as text, by name, from the command line and from {@code --config}. */
record Arguments(Map<String, String> values) {
  static final List<String> INPUT = names(InputOption.values());
  static final List<String> ANALYSIS = names(Option.values());

  private static final List<String> PATHS =
      Stream.of(
              Arrays.stream(InputOption.values()).filter(InputOption::isPath).map(Names::of),
              Arrays.stream(Option.values()).filter(Option::isPath).map(Names::of),
              Stream.of("out", "reference-data"))
          .flatMap(names -> names)
          .toList();

  static List<String> names(Enum<?>... options) {
    return Arrays.stream(options).map(Names::of).toList();
  }

  /**
   * Adds the options of the file that {@code --config} names. Its paths are relative to it. Those
   * that only {@code run} has are passed over, so that one file serves every command.
   */
  Arguments withConfig(Console console, List<String> known) {
    Storage storage = console.storage();
    Path file = storage.resolve(required("config"));
    Map<String, String> merged = new LinkedHashMap<>();
    RunConf conf = RunConf.read(storage, file);
    for (RunConf.Entry entry : conf.entries()) {
      String name = entry.name();
      if (name.equals("config") || !(known.contains(name) || Run.OPTIONS.contains(name))) {
        throw new InputException(entry.origin() + ": there is no option '" + name + "'.");
      }
      if (known.contains(name) && !values.containsKey(name)) {
        String value = entry.value();
        try {
          new Arguments(Map.of(name, value)).check();
        } catch (InputException refusal) {
          throw new InputException(entry.origin() + ": " + refusal.getMessage());
        }
        merged.put(
            name, PATHS.contains(name) ? storage.resolveBeside(file, value).toString() : value);
      }
    }
    merged.putAll(values);
    Arguments arguments = new Arguments(merged);
    if (conf.revision() != Calibrated.REVISION
        && known.contains("permutations")
        && arguments.options().methods().contains(Method.CALIBRATED)) {
      console.progress(
          "Note: %s is from revision %d of the default method, which %s. This run uses revision %d, so its results can differ."
              .formatted(
                  Storage.display(file),
                  conf.revision(),
                  conf.revision() < Calibrated.REVISION
                      ? "has been corrected since"
                      : "this release lacks",
                  Calibrated.REVISION));
    }
    return arguments;
  }

  /** Refuses bad values before Spark is started. */
  void check() {
    input();
    options();
    values.forEach(
        (name, value) -> {
          if (value.isBlank()) {
            throw new InputException("--" + name + " is empty.");
          }
        });
  }

  Optional<String> get(String name) {
    return Optional.ofNullable(values.get(name));
  }

  String required(String name) {
    return get(name).orElseThrow(() -> new InputException("--" + name + " is required."));
  }

  /** The names in a comma-separated option; none when it was not given. */
  List<String> list(String name) {
    return get(name).stream()
        .flatMap(names -> Arrays.stream(names.split(",")))
        .map(String::strip)
        .toList();
  }

  boolean isOn(String name) {
    String value = get(name).orElse("false");
    if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
      throw new InputException(
          "--" + name + " is '" + value + "', but must be one of: true, false.");
    }
    return Boolean.parseBoolean(value);
  }

  int count(String name, int fallback, int least, int most) {
    return get(name)
        .map(value -> (int) Option.whole("--" + name, value, least, most))
        .orElse(fallback);
  }

  Map<String, String> among(List<String> names) {
    Map<String, String> chosen = new LinkedHashMap<>(values);
    chosen.keySet().retainAll(names);
    return chosen;
  }

  Input input() {
    Input input = Input.NONE;
    for (var option : among(INPUT).entrySet()) {
      input = input.with(Names.parse("", option.getKey(), InputOption.values()), option.getValue());
    }
    return input;
  }

  Options options() {
    Options options = Options.DEFAULTS;
    for (var option : among(ANALYSIS).entrySet()) {
      options = options.with(Names.parse("", option.getKey(), Option.values()), option.getValue());
    }
    return options;
  }
}

package napa.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import napa.error.InputException;
import napa.io.RunConf;
import napa.io.Storage;
import napa.options.Option;
import napa.options.Options;
import napa.options.Parser;
import napa.pipeline.Procedures;
import napa.procedure.calibrated.Calibrated;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;

/** A command's options as text, by name, from the command line and from {@code --config}. */
record Arguments(Map<String, String> values) {
  static final List<String> INPUT = names(Option.Scope.INPUT);
  private static final List<Option<?>> DECLARED = Option.in(Option.Scope.values());

  static List<String> names(Option.Scope... scopes) {
    return Option.in(scopes).stream().map(Option::name).toList();
  }

  static Optional<Option<?>> declared(String name) {
    return DECLARED.stream().filter(option -> option.name().equals(name)).findFirst();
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
        boolean isPath =
            name.matches("out|reference-data") || declared(name).filter(Option::isPath).isPresent();
        merged.merge(
            name,
            isPath
                ? StringUtils.join(
                    storage.resolveEach(value, part -> storage.resolveBeside(file, part)), ',')
                : value,
            (earlier, later) -> earlier + "\n" + later);
      }
    }
    merged.putAll(values);
    Arguments arguments = new Arguments(merged);
    if (conf.revision() != Options.REVISION
        && known.contains("permutations")
        && Procedures.chosen(arguments.options()).stream().anyMatch(Calibrated.class::isInstance)) {
      console.progress(
          "Note: %s is from revision %d of the default method, which %s. This run uses revision %d, so its results can differ."
              .formatted(
                  Storage.display(file),
                  conf.revision(),
                  conf.revision() < Options.REVISION
                      ? "has been corrected since"
                      : "this release lacks",
                  Options.REVISION));
    }
    return arguments;
  }

  /** Refuses bad values before Spark is started. */
  void check() {
    Procedures.chosen(options());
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
    return get(name, Parser.LIST).orElse(List.of());
  }

  <T> Optional<T> get(String name, Parser<T> parser) {
    return get(name).map(text -> parser.parse("--" + name, text));
  }

  boolean isOn(String name) {
    return get(name, Parser.SWITCH).orElse(false);
  }

  int count(String name, int fallback, int least, int most) {
    return get(name, Parser.count(least, most)).orElse(fallback);
  }

  Map<String, String> among(List<String> names) {
    Map<String, String> chosen = new LinkedHashMap<>(values);
    chosen.keySet().retainAll(names);
    return chosen;
  }

  Options options() {
    Options options = Options.DEFAULTS;
    for (Option<?> option : DECLARED) {
      String text = values.get(option.name());
      options = text == null ? options : options.with(option, text);
    }
    return options;
  }
}

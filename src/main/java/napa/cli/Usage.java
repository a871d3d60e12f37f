package napa.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.ResourceBundle;
import java.util.stream.Stream;
import napa.options.Option;
import napa.pipeline.Procedures;
import napa.procedure.Procedure;
import napa.report.text.Words;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/**
 * Describes the commands to picocli. Every value stays text until the code that owns it checks it.
 */
final class Usage {
  private static final ResourceBundle HELP = ResourceBundle.getBundle("napa.cli.help", Locale.ROOT);
  private static final List<String> EVERYWHERE =
      List.of("verbose", "driver-memory", "master", "conf");

  private static final int FEW_OPTIONS = 30;

  private Usage() {}

  static CommandLine of(List<Command> commands) {
    CommandSpec root = described("napa", "napa", "napa");
    for (Command command : commands) {
      CommandSpec parent = root;
      List<String> words = List.of(command.name().split(" ", -1));
      for (String word : words.subList(0, words.size() - 1)) {
        if (!parent.subcommands().containsKey(word)) {
          parent.addSubcommand(word, described(word, word, word));
        }
        parent = Objects.requireNonNull(parent.subcommands().get(word)).getCommandSpec();
      }
      String key = String.join(".", words);
      CommandSpec spec = described(command, words.get(words.size() - 1), key);
      for (String name : command.operands()) {
        spec.addPositional(
            PositionalParamSpec.builder()
                .paramLabel(name.toUpperCase(Locale.ROOT))
                .required(true)
                .type(String.class)
                .build());
      }
      addOptions(spec, options(command));
      parent.addSubcommand(spec.name(), spec);
    }
    // An argument such as "@home" is a label, not a file of further arguments.
    return new CommandLine(root)
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(28);
  }

  static List<OptionSpec> options(Command command) {
    return Stream.concat(command.options().stream(), EVERYWHERE.stream())
        .map(name -> option(command.name().replace(' ', '.'), name))
        .toList();
  }

  /** Many options are grouped under the headings of help.properties, the common ones first. */
  private static void addOptions(CommandSpec spec, List<OptionSpec> options) {
    Map<String, OptionSpec> rest = new LinkedHashMap<>();
    options.forEach(option -> rest.put(option.longestName().substring(2), option));
    for (int k = 1; options.size() > FEW_OPTIONS && HELP.containsKey("heading." + k); k++) {
      String[] parts = HELP.getString("heading." + k).split(" \\| ", 2);
      List<String> names = Stream.of(parts[1].split(" ", -1)).filter(rest::containsKey).toList();
      if (!names.isEmpty()) {
        var group =
            ArgGroupSpec.builder().heading("%n" + parts[0] + ":%n").validate(false).order(k);
        names.forEach(name -> group.addArg(rest.remove(name)));
        spec.addArgGroup(group.build());
      }
    }
    rest.values().forEach(spec::addOption);
  }

  /** The options and operands that were typed. */
  static Arguments arguments(Command command, ParseResult parsed) {
    Map<String, String> values = new LinkedHashMap<>();
    parsed
        .matchedOptions()
        .forEach(
            option ->
                values.put(
                    option.longestName().substring(2),
                    option.isMultiValue()
                        ? String.join("\n", option.stringValues())
                        : option.<Object>getValue().toString()));
    for (int i = 0; i < command.operands().size(); i++) {
      values.put(command.operands().get(i), parsed.matchedPositionalValue(i, ""));
    }
    return new Arguments(values);
  }

  private static CommandSpec described(Object owner, String name, String key) {
    CommandSpec spec =
        CommandSpec.wrapWithoutInspection(owner)
            .name(name)
            .mixinStandardHelpOptions(true)
            .version("napa " + Words.version());
    spec.usageMessage()
        .description(HELP.getString("command." + key))
        .sortOptions(false)
        .abbreviateSynopsis(true);
    return spec;
  }

  /** Help has the form "LABEL | text"; an option without a label is a switch. */
  private static OptionSpec option(String command, String name) {
    String help =
        HELP.containsKey(command + "." + name)
            ? HELP.getString(command + "." + name)
            : Arguments.declared(name).map(Option::help).orElseGet(() -> HELP.getString(name));
    help =
        help.replace(
            "{procedures}",
            String.join(", ", Procedures.ALL.stream().map(Procedure::name).toList()));
    int bar = help.indexOf(" | ");
    OptionSpec.Builder option =
        OptionSpec.builder("--" + name).description(bar < 0 ? help : help.substring(bar + 3));
    return (bar < 0
            ? option.type(boolean.class)
            : option
                .type(
                    Arguments.declared(name).filter(Option::isRepeatable).isPresent()
                        ? String[].class
                        : String.class)
                .arity("1")
                .paramLabel(help.substring(0, bar)))
        .build();
  }
}

package napa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import napa.options.Option;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Prints the options of {@code run} and {@code null-check} as JSON, for the Python package's
 * keywords.
 */
final class OptionList {
  private OptionList() {}

  public static void main(String[] args) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    for (Command command : List.of(new Run(), new NullCheck())) {
      ArrayNode options = json.putArray(command.name());
      for (OptionSpec spec : Usage.options(command)) {
        String name = spec.longestName().substring(2);
        Optional<Option<?>> declared = Arguments.declared(name);
        options
            .addObject()
            .put("name", name)
            .put("input", Arguments.INPUT.contains(name))
            .put(
                "kind",
                spec.type() == boolean.class
                    ? "switch"
                    : spec.isMultiValue()
                        ? "conditions"
                        : declared.filter(Option::isPath).isPresent() ? "path" : spec.paramLabel())
            .put("help", spec.description()[0]);
      }
    }
    new PrintWriter(System.out, true, UTF_8).println(json);
  }
}

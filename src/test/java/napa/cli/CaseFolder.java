package napa.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import napa.testing.Needs;

/** The commands of ../shared/cases. */
final class CaseFolder {
  private static final Set<String> PATHS =
      Set.of(
          "--subjects",
          "--images",
          "--table",
          "--surface",
          "--mask",
          "--matrices",
          "--nodes",
          "--atlas",
          "--design",
          "--contrasts",
          "--blocks",
          "--f-tests",
          "inspect");

  private CaseFolder() {}

  /** Those that follow "run". */
  static List<Object> arguments(String name, int line) throws IOException {
    return command(name, line).stream().skip(1).toList();
  }

  /** One of the case's own commands, with absolute paths and without its --out. */
  static List<Object> command(String name, int line) throws IOException {
    Path folder = Needs.shared("cases/" + name);
    String[] words =
        Files.readAllLines(folder.resolve("command.txt"))
            .get(line)
            .strip()
            .transform(
                text ->
                    Pattern.compile("'([^']*)'")
                        .matcher(text)
                        .replaceAll(quoted -> quoted.group(1).replace(" ", "")))
            .replaceFirst(" --out \\S+", "")
            .split(" ", -1);
    return IntStream.range(1, words.length)
        .<Object>mapToObj(i -> PATHS.contains(words[i - 1]) ? folder.resolve(words[i]) : words[i])
        .toList();
  }
}

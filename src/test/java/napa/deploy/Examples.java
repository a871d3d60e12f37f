package napa.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;

/** The examples in the docs, and a table to run them on. */
final class Examples {
  static final int POSITIONS = 60;

  private Examples() {}

  /** The code blocks of one language under a heading. */
  static List<String> in(String page, String heading, String language) throws IOException {
    String text = Files.readString(Built.CHECKOUT.resolve("docs").resolve(page));
    assertThat(text).contains("\n## " + heading + "\n");
    String section = text.split("\n## " + heading + "\n", -1)[1].split("\n## ", -1)[0];
    List<String> blocks =
        Pattern.compile("(?s)```" + language + "\n(.*?)```")
            .matcher(section)
            .results()
            .map(block -> block.group(1))
            .toList();
    assertThat(blocks).as(heading).isNotEmpty();
    return blocks;
  }

  /** A long table, in which the cases lie five standard deviations higher at positions 20 to 29. */
  static Path writeTable(Path file, String caseLabel) throws IOException {
    Random random = new Random(1);
    StringBuilder table = new StringBuilder("subject,group,x,value\n");
    for (int subject = 0; subject < 40; subject++) {
      boolean isCase = subject < 20;
      for (int x = 0; x < POSITIONS; x++) {
        double value = random.nextGaussian() + (isCase && x / 10 == 2 ? 5 : 0);
        table.append("s%d,%s,%d,%s\n".formatted(subject, isCase ? caseLabel : "control", x, value));
      }
    }
    return Files.writeString(file, table);
  }
}

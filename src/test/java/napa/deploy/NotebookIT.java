package napa.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The API as others call it, from the application jar: the Zeppelin note and the API's page. */
class NotebookIT {
  @TempDir Path folder;

  @Test
  void theJavaExamplesRun() throws Exception {
    ApiExample.check(folder, List.of(Built.java(Built.JAR.toString()), ApiExample.write(folder)));
  }

  @Test
  void theNoteAndTheScalaExampleRunInScalasRepl() throws Exception {
    List<String> paragraphs = new ArrayList<>();
    paragraphs.add(Files.readString(Path.of("src/test/resources/napa/deploy/zeppelin.scala")));
    JsonNode note = new ObjectMapper().readTree(Path.of("submit/napa.zpln").toFile());
    for (JsonNode paragraph : note.get("paragraphs")) {
      String text = paragraph.get("text").asText();
      if (text.startsWith("%spark\n")) {
        paragraphs.add(text.substring(text.indexOf('\n')));
      }
    }
    paragraphs.addAll(Examples.in("api.md", "Scala", "scala"));
    paragraphs.add("spark.stop()\n");
    Files.write(folder.resolve("note.scala"), paragraphs);
    Examples.writeTable(folder.resolve("values.csv"), "patient");

    String out =
        Program.start(
                folder,
                Map.of(),
                List.of("sh", "-c", "\"$@\" < note.scala", "-"),
                Built.java(Built.TOOLS + ":" + Built.JAR),
                List.of("scala.tools.nsc.MainGenericRunner", "-usejavacp", "-Xnojline"))
            .succeed()
            .out();

    // The REPL carries on after a mistake.
    assertThat(out).doesNotContain("error:", "Exception");
    assertThat(out)
        .as("the forms' values reach the analysis")
        .containsPattern("laws: \\d+ discoveries at a false discovery rate of 0.01");
    assertThat(out)
        .contains(
            "%table x\tn_case", "%table x\tcase\tcontrol", "%table cluster", "\n25.0\t20\t20\t");
    assertThat(out).containsPattern("(?s)%html <iframe.*svg");
    assertThat(out).containsPattern("1\\d of 60 locations differ");
  }
}

package napa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import napa.Cohort;
import napa.Napa;
import napa.Result;
import napa.error.InputException;
import napa.testing.Cli;
import napa.testing.Csv;
import napa.testing.Needs;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Each released.txt is what {@link #surface} gave at a release. Lines may be added, but none may
 * go.
 */
class ReleasedSurfaceTest {
  private static final List<String> COMMANDS =
      List.of(
          "demo",
          "run",
          "null-check",
          "study",
          "simulate",
          "cohort add",
          "cohort remove",
          "cohort list",
          "inspect");

  @Test
  void noSignatureOptionFileColumnOrKeyHasGone(@TempDir Path temp) throws IOException {
    Set<String> surface = surface(temp);
    for (String release : List.of("version-1", "a893a09")) {
      assertThat(surface)
          .containsAll(
              IOUtils.resourceToString("/napa/cli/" + release + "/released.txt", UTF_8)
                  .lines()
                  .toList());
    }
  }

  static Set<String> surface(Path temp) throws IOException {
    Set<String> lines = new TreeSet<>();
    for (Class<?> type : List.of(Cohort.class, Napa.class, Result.class, InputException.class)) {
      lines.add(type.toGenericString() + " extends " + type.getSuperclass().getName());
      Stream.<Executable[]>of(type.getDeclaredMethods(), type.getConstructors())
          .flatMap(Stream::of)
          .map(Executable::toGenericString)
          .filter(member -> member.startsWith("public"))
          .forEach(lines::add);
    }
    for (String command : COMMANDS) {
      Pattern.compile("(?m)^ {2,6}(?:-\\w, )?(--[a-z-]+)")
          .matcher(Cli.succeed(command, "--help").out())
          .results()
          .forEach(option -> lines.add(command + " " + option.group(1)));
    }
    Path brain = temp.resolve("brain");
    Path mask = brain.resolve("mask.nii.gz");
    Path cortex = Needs.shared("cases/fs-label-mask");
    String groups = "--case patient --control control --permutations 19";
    Cli.succeed("simulate --voxel-size 14 --group-size 6 --out", brain);
    Cli.succeed(
        "run --compare --covariates age",
        groups,
        "--subjects",
        brain.resolve("subjects.csv"),
        "--mask",
        mask,
        "--atlas",
        mask,
        "--out",
        temp.resolve("volume"));
    Cli.succeed(
        "run --method napa",
        groups,
        "--subjects",
        cortex.resolve("subjects.csv"),
        "--images",
        cortex.resolve("lh.thickness.10.mgh"),
        "--surface",
        cortex.resolve("lh.white"),
        "--out",
        temp.resolve("surface"));
    Cli.succeed(
        "run --method gap --value-column fa",
        groups,
        "--table",
        Needs.shared("data/tracts-afq/nodes.csv"),
        "--subjects",
        afqGroups(temp),
        "--out",
        temp.resolve("tracts"));
    Cli.succeed("study --scenarios discs --replicates 1 --methods bh --out", temp.resolve("study"));
    for (String folder : List.of("volume", "surface", "tracts", "study")) {
      try (Stream<Path> files = Files.walk(temp.resolve(folder))) {
        for (Path file :
            files.filter(path -> !path.getParent().endsWith("locations.parquet")).toList()) {
          String name = temp.relativize(file).toString();
          lines.add(name);
          if (name.endsWith(".csv")) {
            List<String> header = Csv.read(file).header();
            header.forEach(column -> lines.add(name + " " + header.indexOf(column) + " " + column));
          } else if (name.endsWith(".json")) {
            addKeys(name + " ", new ObjectMapper().readTree(file.toFile()), lines);
          }
        }
      }
    }
    return lines;
  }

  private static Path afqGroups(Path temp) throws IOException {
    return Files.write(
        temp.resolve("afq.csv"),
        Stream.concat(
                Stream.of("subject,group"),
                Csv.read(Needs.shared("data/tracts-afq/subjects.csv")).text("subjectID").stream()
                    .map(id -> id + "," + id.replaceAll("_.*", "")))
            .toList());
  }

  private static void addKeys(String path, JsonNode node, Set<String> lines) {
    lines.add(path + " " + node.getNodeType());
    node.fieldNames().forEachRemaining(key -> addKeys(path + "/" + key, node.get(key), lines));
  }
}

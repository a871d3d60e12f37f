package napa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import napa.testing.Cli;
import napa.testing.Python;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs each command of the manual. But for the tutorial's, they read files in which the cases are
 * raised in half the locations.
 */
class ManualTest {
  private static final String MAKE_FILES =
      """
      import os, sys, numpy, nibabel
      from nibabel.gifti import GiftiDataArray, GiftiImage
      os.chdir(sys.argv[1])
      def table(name, header, rows, separator=","):
          open(name, "w").write("\\n".join(separator.join(map(str, row)) for row in [header.split(), *rows]) + "\\n")
      def image(name, values):
          os.makedirs(os.path.dirname(name) or ".", exist_ok=True)
          nibabel.save(nibabel.Nifti1Image(values, numpy.eye(4)), name)
      people = [(k, f"sub-{k:02}", "patient" if k < 12 else "control") for k in range(24)]
      data = numpy.random.default_rng(1).normal(size=(24, 64)).astype("f4")
      data[:12, :32] += 5
      for k, name, _ in people:
          image(f"derivatives/{name}/{name}_FA.nii.gz", data[k].reshape(4, 4, 4))
          for half, hemi in enumerate(["lh", "rh"]):
              nibabel.save(nibabel.MGHImage(data[k, half::2].reshape(32, 1, 1), numpy.eye(4)), f"{name}.{hemi}.mgh")
      image("all_FA.nii.gz", data.T.reshape(4, 4, 4, 24))
      for k, name, _ in people:
          coarse = numpy.diag([10, 10, 10, 1])
          nibabel.save(nibabel.Nifti1Image(data[k].reshape(4, 4, 4) + 30 + k * 5 % 13, coarse), f"mwp1{name}.nii")
          for kind, values in ("stat-effect_statmap", data[k]), ("desc-brain_mask", numpy.ones(64, "u1")):
              nibabel.save(nibabel.Nifti1Image(values.reshape(4, 4, 4), coarse), f"derivatives/{name}/{name}_task-faces_{kind}.nii.gz")
      image("aal.nii.gz", 1 + numpy.arange(64, dtype="u1").reshape(4, 4, 4) % 3)
      open("aal.nii.txt", "w").write("1 Hippocampus_L\\n2 Hippocampus_R\\n3 Amygdala_L\\n")
      image("mask.nii.gz", numpy.ones((4, 4, 4), "u1"))
      vertices = numpy.array([(i // 2, i % 2, 0) for i in range(32)], "f4")
      faces = numpy.array([(i, i + 1, i + 2) for i in range(30)], "i4")
      for hemi in "lh", "rh":
          nibabel.save(GiftiImage(darrays=[GiftiDataArray(vertices, "pointset"), GiftiDataArray(faces, "triangle")]), hemi + ".surf.gii")
      path = "derivatives/{0}/{0}_FA.nii.gz".format
      table("subjects.csv", "subject group score age sex site family gm path", [(n, g, 10 * (k < 12) + k % 3, 20 + k * 7 % 11, "fm"[k % 2], k % 3, k // 2, f"before/{n}.nii.gz", path(n)) for k, n, g in people])
      table("visits.csv", "subject group path", [(k % 12, "after" if k < 12 else "before", path(n)) for k, n, g in people])
      before = numpy.random.default_rng(2).normal(size=(24, 4, 4, 4)).astype("f4")
      for k, name, _ in people:
          image(f"before/{name}.nii.gz", before[k])
      table("sessions.csv", "subject group age path", [(n, g, 20 + k + v, path(n) if v else f"before/{n}.nii.gz") for k, n, g in people for v in (0, 1)])
      for k, name, _ in people:
          image(f"later/{name}.nii.gz", before[k][::-1] / 2 + before[k - 1] + (data[:12].mean(0) * (k < 12)).reshape(4, 4, 4))
      table("conditions.csv", "subject task load path", [(k % 12, "ab"[k < 12], load, path(n) if load == "low" else f"later/{n}.nii.gz") for k, n, g in people for load in ("low", "high")])
      table("measures.csv", "subject group measure path", [(n, g, m, path(n) if m == "fa" else f"before/{n}.nii.gz") for k, n, g in people for m in ("fa", "md")])
      table("regions.csv", "subject group " + " ".join(f"r{i}_thickness" for i in range(64)), [(n, g, *data[k]) for k, n, g in people])
      for k, name, _ in people:
          edges = numpy.zeros((12, 12))
          edges[numpy.triu_indices(12, 1)] = [*data[k], 0, 0]
          numpy.savetxt(name + ".csv", edges + edges.T, delimiter=",")
      table("participants.tsv", "participant_id group", [(n, g) for k, n, g in people], "\\t")
      table("hemispheres.csv", "subject group hemi", [(n, g, h) for k, n, g in people for h in ("lh", "rh")])
      table("long.csv", "subject group x y value", [(n, g, i // 8, i % 8, data[k, i]) for k, n, g in people for i in range(64)])
      table("wide.csv", "subject group " + " ".join(map(str, range(64))), [(n, g, *data[k]) for k, n, g in people])
      table("nodes.csv", "subjectID tractID nodeID fa", [(n, "AB"[i % 2], i // 2, data[k, i]) for k, n, g in people for i in range(64)])
      table("afq-subjects.csv", "subjectID patient", [(n, int(k < 12)) for k, n, g in people])
      open("design.mat", "w").write("/NumWaves 2\\n/NumPoints 24\\n/Matrix\\n" + "1 0\\n" * 12 + "0 1\\n" * 12)
      open("design.con", "w").write("/NumWaves 2\\n/NumContrasts 1\\n/Matrix\\n1 -1\\n")
      table("tests.csv", "x statistic auxiliary", [(i, data[0, i], data[1, i]) for i in range(64)])
      """;

  @TempDir Path temp;

  @TestFactory
  Stream<DynamicTest> everyExampleFindsTheRaisedHalf() throws Exception {
    Python.run(MAKE_FILES, temp);
    List<String> examples = commands("inputs", "guide");
    assertThat(examples).hasSize(27);
    return examples.stream().map(example -> DynamicTest.dynamicTest(example, () -> check(example)));
  }

  @Test
  void theTutorialFindsMostOfTheTruthAndRepeatsItself() throws Exception {
    List<String> commands = commands("tutorial");
    assertThat(commands).hasSize(4);
    List<Cli> calls = commands.stream().map(command -> Cli.succeed(words(command))).toList();
    Python.run(
        """
        import sys, nibabel, numpy
        truth, found = (numpy.nan_to_num(nibabel.load(f"{sys.argv[1]}/{name}.nii.gz").get_fdata()) != 0 for name in ("cohort/truth", "results/maps/discovery"))
        assert (truth & found).sum() > max(truth.sum(), found.sum()) / 2, (truth.sum(), found.sum(), (truth & found).sum())
        """,
        temp);
    assertThat(temp.resolve("results-again/locations.csv"))
        .hasSameTextualContentAs(temp.resolve("results/locations.csv"));
    assertThat(temp.resolve("results/report.html")).content().contains("What to write", "At least");
    assertThat(calls.get(3).out()).contains("calibrated");
  }

  private void check(String example) throws Exception {
    Cli.succeed(words(example + " --overwrite"));
    List<JsonNode> tests = new ArrayList<>();
    try (Stream<Path> files = Files.walk(temp.resolve("results"))) {
      for (Path table : files.filter(file -> file.endsWith("locations.csv")).toList()) {
        tests.add(new ObjectMapper().readTree(table.resolveSibling("summary.json").toFile()));
      }
    }
    assertThat(tests).allMatch(summary -> summary.get("tested").intValue() == 64);
    assertThat(
            tests.stream().mapToInt(summary -> summary.get("increases").intValue()).max().orElse(0))
        .isBetween(32, 40);
  }

  private static List<String> commands(String... pages) throws IOException {
    List<String> lines = new ArrayList<>();
    for (String page : pages) {
      lines.addAll(Files.readAllLines(Path.of("docs", page + ".md")));
    }
    return lines.stream().filter(line -> line.startsWith("submit/napa ")).toList();
  }

  /**
   * The arguments as a shell splits them, with the manual's folders inside the test's. None is a
   * String, which {@link Cli} would split again.
   */
  private Object[] words(String command) {
    return Pattern.compile("'[^']*'|\\S+")
        .matcher(command)
        .results()
        .skip(1)
        .map(word -> word.group().replace("'", ""))
        .map(
            word ->
                word.matches("(study/|cohort|results).*")
                    ? temp.resolve(word.replaceFirst("^study/", ""))
                    : CharBuffer.wrap(word))
        .toArray();
  }
}

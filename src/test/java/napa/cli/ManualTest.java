package napa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import napa.testing.Python;
import napa.testing.Results;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs each example of docs/inputs.md on files in which the cases are raised in half the locations.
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
      image("mask.nii.gz", numpy.ones((4, 4, 4), "u1"))
      vertices = numpy.array([(i // 2, i % 2, 0) for i in range(32)], "f4")
      faces = numpy.array([(i, i + 1, i + 2) for i in range(30)], "i4")
      for hemi in "lh", "rh":
          nibabel.save(GiftiImage(darrays=[GiftiDataArray(vertices, "pointset"), GiftiDataArray(faces, "triangle")]), hemi + ".surf.gii")
      path = "derivatives/{0}/{0}_FA.nii.gz".format
      table("subjects.csv", "subject group score age sex site path", [(n, g, 10 * (k < 12) + k % 3, 20 + k * 7 % 11, "fm"[k % 2], k % 3, path(n)) for k, n, g in people])
      table("visits.csv", "subject group path", [(k % 12, "after" if k < 12 else "before", path(n)) for k, n, g in people])
      before = numpy.random.default_rng(2).normal(size=(24, 4, 4, 4)).astype("f4")
      for k, name, _ in people:
          image(f"before/{name}.nii.gz", before[k])
      table("sessions.csv", "subject group age path", [(n, g, 20 + k + v, path(n) if v else f"before/{n}.nii.gz") for k, n, g in people for v in (0, 1)])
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
    List<String> examples =
        Stream.concat(
                Files.readAllLines(Path.of("docs/inputs.md")).stream(),
                Files.readAllLines(Path.of("docs/models.md")).stream())
            .filter(line -> line.startsWith("submit/napa run "))
            .toList();
    assertThat(examples).hasSize(13);
    return examples.stream().map(example -> DynamicTest.dynamicTest(example, () -> check(example)));
  }

  private void check(String example) throws Exception {
    String options =
        example.replace("submit/napa run ", "").replace(" --out results", "").replace("'", "");
    var summary =
        Results.run(
                temp,
                Stream.of(options.replaceAll(" ([*+|]) ", "$1").split(" "))
                    .map(word -> word.startsWith("study/") ? temp.resolve(word.substring(6)) : word)
                    .toArray())
            .summary();
    assertThat(summary.get("tested").intValue()).isEqualTo(64);
    assertThat(summary.get("increases").intValue()).isBetween(32, 40);
  }
}

package napa.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.testing.Cli;
import napa.testing.Needs;
import napa.testing.Python;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The manual's limits in a heap of 1 GB: just under each a run works, and just over it is refused.
 */
class LimitsTrial {
  private static final List<String> GROUPS = List.of("--case", "patient", "--control", "control");
  private static final List<String> BH = List.of("--method", "bh");

  @TempDir static Path installation;
  @TempDir Path folder;

  @BeforeAll
  static void install() throws Exception {
    Built.unpack(installation);
  }

  @Test
  void aVolume() throws Exception {
    // Java counts about 920 MB of a heap of 1 GB.
    Python.run(
        """
        import sys, numpy, nibabel
        for name, depth in ("under", 200), ("over", 260):
            for k in range(7):
                values = numpy.zeros((512, 512, depth), "f4" if k < 6 else "u1", "F")
                values[:9, :9, :9] = numpy.random.default_rng(k).normal(size=(9, 9, 9)) if k < 6 else 1
                nibabel.Nifti1Image(values, numpy.eye(4)).to_filename(f"{sys.argv[1]}/{name}{k}.nii.gz")
        """,
        folder);
    write("subjects.csv", "subject,group", IntStream.range(0, 6).mapToObj(k -> k + "," + group(k)));
    List<String> subjects = List.of("--subjects", "subjects.csv");
    works(GROUPS, BH, subjects, "--images", "under{subject}.nii.gz", "--mask", "under6.nii.gz");
    refused(
        "a quarter of the heap",
        GROUPS,
        BH,
        subjects,
        "--images",
        "over{subject}.nii.gz",
        "--mask",
        "over6.nii.gz");
  }

  @Test
  void aWorkbook() throws Exception {
    Python.run(
        """
        import sys, random, openpyxl, zipfile
        for name, positions, least, most in ("under", 6700, 52, 56), ("over", 8100, 64, 68):
            book = openpyxl.Workbook(write_only=True)
            sheet = book.create_sheet()
            sheet.append(["subject", "group", "x", "value"])
            for k in range(40):
                for x in range(positions):
                    sheet.append([f"s{k}", ["patient", "control"][k % 2], x, random.random()])
            book.save(file := f"{sys.argv[1]}/{name}.xlsx")
            size = sum(part.file_size for part in zipfile.ZipFile(file).infolist()) / 2**20
            assert least < size < most, size
        """,
        folder);
    works(GROUPS, BH, "--table", "under.xlsx");
    refused("over.xlsx unpacks to more than", GROUPS, BH, "--table", "over.xlsx");
  }

  @Test
  void aSubjectsFile() throws Exception {
    Examples.writeTable(folder.resolve("table.csv"), "patient");
    IntFunction<String> row =
        k -> "s" + k + "," + (k < 20 ? "patient" : k < 40 ? "control" : "other");
    List<String> files = List.of("--table", "table.csv", "--subjects", "subjects.csv");
    write("subjects.csv", "subject,group", IntStream.range(0, 1_000_000).mapToObj(row));
    works(GROUPS, BH, files);
    write("subjects.csv", "subject,group", IntStream.range(0, 1_000_001).mapToObj(row));
    refused("rows", GROUPS, BH, files);
  }

  @Test
  void theCellsAndTheLengthOfALine() throws Exception {
    String cell = "a".repeat(1 << 20);
    Examples.writeTable(folder.resolve("table.csv"), "patient");
    List<String> lines = Files.readAllLines(folder.resolve("table.csv"));
    String notes =
        IntStream.range(0, 64)
            .mapToObj(k -> ",note" + (char) ('A' + k / 8) + (char) ('a' + k % 8))
            .collect(Collectors.joining());
    for (String extra :
        List.of(
            ("," + cell).repeat(63) + ",",
            "," + cell + "a" + ",".repeat(63),
            ("," + cell).repeat(64))) {
      write(
          "long.csv",
          lines.get(0) + notes,
          IntStream.range(1, lines.size())
              .mapToObj(k -> lines.get(k) + (k == 500 ? extra : ",".repeat(64))));
      if (extra.length() == 63 * cell.length() + 64) {
        works(GROUPS, BH, "--table", "long.csv");
      } else {
        refused("is longer than", GROUPS, BH, "--table", "long.csv");
      }
    }
  }

  @Test
  void theColumnsOfATable() throws Exception {
    Random random = new Random(1);
    for (int positions : new int[] {(1 << 20) - 2, (1 << 20) - 1}) {
      write(
          "wide.csv",
          "subject,group,"
              + IntStream.range(0, positions)
                  .mapToObj(Integer::toString)
                  .collect(Collectors.joining(",")),
          IntStream.range(0, 6)
              .mapToObj(
                  k ->
                      "s"
                          + k
                          + ","
                          + group(k)
                          + ","
                          + random
                              .ints(positions, 1, 999)
                              .mapToObj(Integer::toString)
                              .collect(Collectors.joining(","))));
      if (positions + 2 <= 1 << 20) {
        works(GROUPS, BH, "--table", "wide.csv");
      } else {
        refused("more than 1048576 cells", GROUPS, BH, "--table", "wide.csv");
      }
    }
  }

  @Test
  void theRowsAboveAHeader() throws Exception {
    String table = Files.readString(Examples.writeTable(folder.resolve("table.csv"), "patient"));
    Files.writeString(folder.resolve("table.csv"), "A title\n".repeat(199) + table);
    works(GROUPS, BH, "--table", "table.csv");
    Files.writeString(folder.resolve("table.csv"), "A title\n".repeat(200) + table);
    refused("table.csv", GROUPS, BH, "--table", "table.csv");
  }

  @Test
  void theLevelsOfAnFTest() throws Exception {
    Examples.writeTable(folder.resolve("table.csv"), "patient");
    List<String> test =
        List.of("--table", "table.csv", "--subjects", "subjects.csv", "--test", "site");
    write(
        "subjects.csv",
        "subject,site",
        IntStream.range(0, 40).mapToObj(k -> "s" + k + ",site" + k % 13));
    works(test);
    write(
        "subjects.csv",
        "subject,site",
        IntStream.range(0, 40).mapToObj(k -> "s" + k + ",site" + k % 14));
    refused("12", test);
  }

  @Test
  void theShuffles() throws Exception {
    List<Object> eeg =
        List.of(
            "--table",
            Needs.shared("data/eeg/eeg.csv"),
            "--case",
            "alcoholic",
            "--control",
            "control");
    works(eeg, "--alpha", "0.0001");
    refused("100000 shuffles", eeg, "--alpha", "0.00009");
    refused("Lower --tile-size", eeg, "--alpha", "0.0001", "--tile-size", 5000);
  }

  @Test
  void theShufflesOfManySubjects() throws Exception {
    Random random = new Random(1);
    write(
        "table.csv",
        "subject,group,1,2,3",
        IntStream.range(0, 4000)
            .mapToObj(
                k ->
                    "s%d,%s,%s,%s,%s"
                        .formatted(
                            k,
                            group(k),
                            random.nextDouble(),
                            random.nextDouble(),
                            random.nextGaussian() * (1 + k % 2))));
    works(GROUPS, "--table", "table.csv", "--permutations", 10_000);
    refused("--driver-memory 7g", GROUPS, "--table", "table.csv", "--permutations", 100_000);
  }

  @Test
  void aNarrowKernelOnScatteredPoints() throws Exception {
    Path data = Needs.shared("data/thalamus");
    works(
        List.of(
            "--subjects",
            data.resolve("participants.csv"),
            "--images",
            data.resolve("left.thickness.mgz"),
            "--surface",
            data.resolve("left.surf.gii")),
        List.of(
            "--case",
            "cocaine",
            "--control",
            "control",
            "--distance",
            "straight",
            "--spatial-bandwidth",
            0.2));
  }

  @Test
  void aFullHeapEndsWithStatusOne() throws Exception {
    Program.start(
            folder,
            Map.of(),
            List.of(installation.resolve("submit/napa"), "simulate", "--driver-memory", "3g"),
            List.of("--voxel-size", 0.65, "--group-size", 3, "--out", "fine"))
        .succeed();
    Cli run = run(GROUPS, "--subjects", "fine/subjects.csv");
    assertThat(run.status()).as(run.err()).isOne();
    assertThat(run.err()).contains("does not fit in memory").doesNotContain("\tat ");
  }

  private static String group(int subject) {
    return subject % 2 == 0 ? "patient" : "control";
  }

  private void write(String file, String header, Stream<String> rows) throws IOException {
    Files.write(folder.resolve(file), Stream.concat(Stream.of(header), rows).toList());
  }

  private void works(Object... options) throws Exception {
    Cli run = run(options);
    assertThat(run.status()).as(run.err()).isZero();
  }

  /** Before anything is computed. */
  private void refused(String cause, Object... options) throws Exception {
    Cli run = run(options);
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains(cause).doesNotContain("Testing each location", "\tat ");
  }

  private Cli run(Object... options) throws Exception {
    return Program.start(
            folder,
            Map.of("JAVA_TOOL_OPTIONS", "-XX:ActiveProcessorCount=2"),
            List.of(installation.resolve("submit/napa"), "run", List.of(options)),
            List.of("--driver-memory", "1g", "--out", "results", "--overwrite"))
        .finish();
  }
}

package napa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.math.Vectors;
import napa.testing.Cli;
import napa.testing.Csv;
import napa.testing.Needs;
import napa.testing.Python;
import napa.testing.Results;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kinds of input that are easy to misread. Figures are those of the cases' expected.txt, or of
 * SciPy.
 */
class MisreadsTest {
  private static final String BH = "--method bh";
  private static final String GROUPS = "--case patient --control control --method bh";

  @TempDir Path temp;

  @Test
  void idsThatStartAgainAtEachSiteAreRefusedUntilTheSiteIsNamed() throws IOException {
    assertThat(refusal("ids-per-site")).contains("10 of the 12 ids", "(1 | subject:site)");
    Path table = Needs.shared("cases/ids-per-site/scans.csv");
    assertThat(refused("--table", table, "--one-sample")).contains("(1 | subject:site)");
    Results nested = run("ids-per-site-nested");
    assertThat(nested.call().out()).contains("72 scans of 36 subjects", " 0 discoveries");

    Path store = temp.resolve("store");
    Cli.succeed("cohort add --store", store, "--table", table);
    assertThat(refused("--store", store, "--test age --model age+(1|subject)"))
        .contains("(1 | subject:site)");
    assertThat(
            Results.run(temp, "--store", store, "--test age --model age+(1|subject:site)", BH)
                .call()
                .out())
        .contains("36 subjects");
  }

  @Test
  void oneSlipOfSexIsNamedAndASecondColumnOfIdsIsNotIgnored() throws IOException {
    Path slip =
        table(
            "subject,visit,sex",
            24,
            row ->
                "s"
                    + row / 2
                    + ","
                    + row % 2
                    + ","
                    + (row / 2 % 2 == 0 && row != 5 ? "F" : row % 2 == 0 ? "M" : "male"));
    assertThat(Results.run(temp, "--table", slip, "--model visit+(1|subject)", BH).warnings())
        .anyMatch(text -> text.contains("1 of the 12 ids: s2."));
    Path two =
        table(
            "subject,SubjID,score",
            24,
            row -> "scan" + row + ",p" + row / 3 + "," + Math.floorDiv(row, 3) * 1.5);
    assertThat(refused("--table", two, "--test score"))
        .contains("only 8 different ids", "(1 | SubjID)");
    assertThat(Results.run(temp, "--table", two, "--model score+(1|SubjID)", BH).call().out())
        .contains("24 scans of 8 subjects");
  }

  @Test
  void onlyACellInTheFirstRowHoldsForTheOthers() throws IOException {
    assertThat(refusal("interval-blank-at-baseline")).contains("'months' is missing", "24 rows");
    for (boolean first : new boolean[] {true, false}) {
      Path table =
          table(
              "subject,visit,iq",
              24,
              row ->
                  "s"
                      + row / 2
                      + ","
                      + (row % 2 == 0 ? "pre," : "post,")
                      + ((row % 2 == 0) == first ? 90 + row : ""));
      Path store = temp.resolve("store" + first);
      Cli.succeed("cohort add --store", store, "--table", table);
      for (Object[] input :
          List.of(new Object[] {"--table", table}, new Object[] {"--store", store})) {
        Object[] all = ArrayUtils.add(input, "--model iq+(1|subject) --method bh");
        assertThat(first ? Results.run(temp, all).call().err() : refused(all))
            .contains(first ? "'iq' is given once for each subject" : "'iq' is missing");
      }
    }
  }

  @Test
  void zerosOfFailedMeasurementsAreMissingAndSummariesAreNoRegions() throws IOException {
    Results failed = run("failed-as-zero");
    assertThat(failed.call().err()).contains("zeros of 12 subjects", "10 of the regions");
    assertThat(failed.locations().numbers("n_case")).startsWith(28).endsWith(40);
    assertThat(found(failed)).isZero();
    assertThat(run("failed-as-zero", "--zero-is-value").locations().numbers("n_case"))
        .containsOnly(40);

    Results aparc = run("aparc-table");
    List<String> regions = aparc.locations().text("region");
    assertThat(aparc.locations().numbers("difference")[regions.indexOf("lh_entorhinal_thickness")])
        .isCloseTo(0.19, within(0.005));
    assertThat(regions).hasSize(34);
    assertThat(aparc.call().err()).contains("s01, s03, s05", "'lh_MeanThickness_thickness'");
    assertThat(Files.readString(aparc.folder().resolve("report.html")))
        .contains("taken for failed measurements");
  }

  @Test
  void aZeroAmongRepeatedRowsIsLeftOutOfTheirMean() throws IOException {
    Path table =
        Files.write(
            temp.resolve("repeats.csv"),
            Stream.concat(
                    Stream.of("subject,x,value"),
                    IntStream.range(0, 24)
                        .mapToObj(
                            row ->
                                "s"
                                    + row / 2
                                    + ",1,"
                                    + (row == 0 ? 0 : 10 + Math.floorDiv(row, 2) * 0.01)))
                .toList());
    assertThat(
            Results.run(temp, "--table", table, "--one-sample", BH)
                .locations()
                .numbers("estimate")[0])
        .isCloseTo(10.055, within(1e-9));
  }

  @Test
  void theReferenceElectrodeOfTheRealEegKeepsItsZeros() throws IOException {
    Results eeg =
        Results.run(
            temp,
            "--table",
            Needs.shared("data/eeg/eeg.csv"),
            "--case alcoholic --control control",
            BH);
    assertThat(eeg.locations().numbers("n_control")).containsOnly(22);
    assertThat(found(eeg)).isEqualTo(632);
  }

  @Test
  void aNumberSignIsACommentOnlyBeforeAnId() throws IOException {
    assertThat(run("scanner-number-sign").call().out()).contains("40 and 40 subjects");
    Path table = table("subject,age", 12, row -> (row == 3 ? "#s" : "s") + row + "," + (20 + row));
    assertThat(
            Results.run(temp, "--table", table, "--test age", BH)
                .summary()
                .get("left_out")
                .toString())
        .contains("commented out", "s3");
    assertThat(run("commented-row").summary().get("left_out").toString()).contains("commented out");
  }

  @Test
  void masksCodesLevelsAndFormulasMeanWhatTheySay() throws IOException {
    assertThat(run("signed-mask").summary().get("tested").intValue()).isEqualTo(35);
    assertThat(refusal("ukb-codes-from-one")).contains("--missing-codes -1 --missing drop-subject");
    assertThat(run("ukb-codes-from-one", "--missing-codes -1 --missing drop-subject").call().err())
        .contains("Left out 8 subjects");
    assertThat(refusal("level-with-stop")).contains("'North'", "'North.'");
    assertThat(refusal("zero-intercept-kept")).contains("the only number that is a term is 1");
    Results nested = run("nested-is-no-interaction");
    assertThat(nested.call().out()).contains("age within the levels of group");
    assertThat(Files.readString(nested.folder().resolve("report.html")))
        .doesNotContain("interacted", "interaction of");

    assertThat(run("numbered-levels-order").call().out()).contains("12 − 6", "6 discoveries");
    Results ordered = run("numbered-levels-order", "--levels month=12 --levels month=6");
    assertThat(ordered.call().out()).contains("6 − 12", "0 discoveries");
    assertThat(Results.run(temp, "--config", ordered.folder().resolve("run.conf")).call().out())
        .contains("6 − 12");
  }

  @Test
  void reversedProfilesAndOtherScalesAreNamed() throws IOException {
    assertThat(run("profiles-other-way").call().err())
        .contains(
            "most: sub-21, sub-23, sub-25, sub-27, sub-29, sub-31, sub-33, sub-35, sub-37, sub-39 in");
    Random random = new Random(1);
    double[][] values =
        Stream.generate(() -> Vectors.of(8, i -> 3 + random.nextGaussian()))
            .limit(20)
            .toArray(double[][]::new);
    Path pool =
        Files.write(
            temp.resolve("pool.csv"),
            Stream.concat(
                    Stream.of("subject,study,1,2,3,4,5,6,7,8"),
                    IntStream.range(0, 20)
                        .mapToObj(
                            row ->
                                "s"
                                    + row
                                    + ","
                                    + "ab".charAt(row % 2)
                                    + ","
                                    + StringUtils.join(
                                        Vectors.scaled(values[row], row % 2 == 0 ? 1 : 100), ',')))
                .toList());
    Path studies =
        Files.write(
            temp.resolve("studies.csv"),
            Files.readAllLines(pool).stream()
                .map(line -> line.replaceAll("^([^,]*,[^,]*).*", "$1"))
                .toList());
    for (Object more : List.of("--overwrite", "--subjects=" + studies)) {
      Cli plain = Results.run(temp, "--table", pool, "--one-sample", BH, more).call();
      assertThat(plain.out() + plain.err())
          .contains("the column 'study' explains", "--scale")
          .doesNotContain("--weights noise");
    }
    Results scaled = Results.run(temp, "--table", pool, "--one-sample --scale mean", BH);
    assertThat(scaled.locations().numbers("estimate")[0])
        .isCloseTo(
            Stream.of(values)
                .mapToDouble(row -> row[0] / StatUtils.mean(row))
                .average()
                .orElseThrow(),
            within(1e-9));
    assertThat(scaled.call().err()).doesNotContain("scales");
  }

  @Test
  void idsAreMatchedAcrossFilesOrTheirPartnersAreNamed() throws IOException {
    assertThat(refusal("unpadded-ids")).contains("'61200'", "sub-0061200_FA.nii.gz");
    Path folder = Needs.shared("cases/freesurfer-long");
    for (String names : List.of("fsid", "lh.aparc.thickness", "fsid,lh.aparc.thickness")) {
      Results results =
          Results.run(
              temp,
              "--table",
              folder.resolve("lh.thickness.tsv"),
              "--subjects",
              folder.resolve("long.qdec.table.dat"),
              "--columns *_thickness --model group*years+(1|`fsid-base`) --test group:years --subject-column",
              names,
              BH);
      assertThat(results.call().out()).contains("72 scans of 24 subjects", "4 discoveries");
      assertThat(
              results.locations()
                  .numbers("estimate")[
                  results.locations().text("region").indexOf("lh_fusiform_thickness")])
          .isCloseTo(-0.057, within(0.001));
    }
  }

  @Test
  void hemispheresAndVisitsOfUnknownNameAreNotAveragedAway() throws IOException {
    Path sides = longTable("hemi");
    assertThat(refused("--table", sides, "--one-sample")).contains("'hemi'", "--series");
    assertThat(
            Results.run(temp, "--table", sides, "--one-sample --series hemi", BH)
                .summary()
                .get("tested")
                .intValue())
        .isEqualTo(6);
    Path events = longTable("event");
    assertThat(Cli.refusal("cohort add --store", temp.resolve("store"), "--table", events))
        .contains("'event'", "--scan-columns");
    assertThat(
            Results.run(
                    temp,
                    "--table",
                    events,
                    "--model 1+(1|subject) --test 1 --scan-columns event",
                    BH)
                .call()
                .out())
        .contains("24 scans of 12 subjects");
  }

  @Test
  void severalTestsKeepTheirSidesTheirValuesAndTheirLimit() throws IOException {
    assertThat(
            Results.run(temp, CaseFolder.arguments("randomise-t-and-f", 0).toArray())
                .summary()
                .get("tests"))
        .hasSize(3);
    Path table =
        table("subject,kind", 24, row -> "s" + row / 2 + "," + (row % 2 == 0 ? "=a" : "a"));
    Results each = Results.run(temp, "--table", table, "--one-sample --for-each kind", BH);
    assertThat(each.summary().get("tests").findValuesAsText("measure")).containsExactly("=a", "a");
    List<double[]> estimates =
        each.summary().get("tests").findValuesAsText("folder").stream()
            .map(
                name ->
                    Csv.read(each.folder().resolve(name + "/locations.csv")).numbers("estimate"))
            .toList();
    assertThat(estimates.get(0)).isNotEqualTo(estimates.get(1));
    assertThat(
            refused(
                "--table",
                table("subject,gene", 603, row -> "s" + row % 3 + ",g" + row / 3),
                "--one-sample --for-each gene"))
        .contains("201 tests", "limit is 200");
  }

  @Test
  void eachSubjectsOwnTableMayHoldRegions() throws IOException {
    for (int k = 0; k < 5; k++) {
      Files.writeString(
          temp.resolve("s" + k + ".tsv"), "a_v\tb_v\tnote\n" + k + ".5\t" + k * k + "\tfine\n");
    }
    Path subjects = Files.writeString(temp.resolve("people.csv"), "subject\ns0\ns1\ns2\ns3\ns4\n");
    assertThat(
            Results.run(
                    temp,
                    "--subjects",
                    subjects,
                    "--table",
                    temp.resolve("{subject}.tsv"),
                    "--columns *_v --one-sample",
                    BH)
                .locations()
                .numbers("estimate"))
        .containsExactly(new double[] {2.5, 6}, within(1e-12));
  }

  @Test
  void networksOfTheCasesAreReadByTheirNames() throws IOException {
    Csv indexed = run("node-index-ignored").locations();
    int edge = indexed.text("discovery").indexOf("true");
    assertThat(List.of(indexed.text("node_a").get(edge), indexed.text("node_b").get(edge)))
        .containsExactly("precentral", "insula");
    Results lacking = run("labelled-missing-node");
    assertThat(lacking.call().err()).contains("sub-01, sub-08, sub-13");
    assertThat(lacking.locations().numbers("difference")[0]).isCloseTo(0.329, within(5e-4));
    Results dsi = run("dsi-connectogram");
    assertThat(dsi.locations().numbers("difference")[0]).isCloseTo(29.57, within(5e-3));
    assertThat(List.of(found(lacking), found(dsi), found(run("matrix-list")))).containsOnly(6);
  }

  @Test
  void aNetworkIsTheSameHoweverItIsWritten() throws Exception {
    double[] expected =
        Stream.of(
                Python.run(
                        IOUtils.resourceToString(
                            "/napa/cli/network_forms.py", StandardCharsets.UTF_8),
                        temp)
                    .split(" ", -1))
            .mapToDouble(Double::parseDouble)
            .toArray();
    Path people = temp.resolve("people.csv");
    for (String files :
        List.of(
            "{subject}.dsi.mat",
            "{subject}.qsi.mat[aal_count_connectivity]",
            "conn.mat",
            "last.npy",
            "{subject}.hash.csv",
            "{subject}.triangle.txt",
            "{subject}.edges.csv")) {
      boolean named = files.contains("mat") || files.contains("hash");
      Csv edges =
          Results.run(
                  temp,
                  "--subjects",
                  people,
                  "--matrices",
                  temp.resolve(files),
                  GROUPS,
                  named ? "--overwrite" : "--nodes=" + temp.resolve("nodes.tsv"))
              .locations();
      assertThat(edges.numbers("difference")).as(files).containsExactly(expected, within(1e-9));
      assertThat(edges.text("node_a").get(0) + edges.text("node_b").get(0))
          .as(files)
          .isEqualTo("#1b");
    }
    assertThat(
            refused("--subjects", people, "--matrices", temp.resolve("{subject}.qsi.mat"), GROUPS))
        .contains("s00.qsi.mat[aal_count_connectivity]");
    assertThat(
            refused(
                "--subjects", people, "--matrices", temp.resolve("{subject}.triangle.txt"), GROUPS))
        .contains("of 6 without", "--nodes");
    assertThat(
            refused(
                "--subjects",
                people,
                "--matrices",
                temp.resolve("{subject}.edges.csv"),
                "--nodes",
                temp.resolve("seven.tsv"),
                GROUPS))
        .contains("from 0 or from 1");
    Results lost =
        Results.run(temp, "--subjects", people, "--matrices", temp.resolve("lost.npy"), GROUPS);
    assertThat(lost.locations().numbers("n_case")).startsWith(5, 5, 5, 5, 5, 6);
    assertThat(lost.call().err()).contains("(s01)", "no edge there are: 0.");
  }

  private Path longTable(String column) throws IOException {
    Random random = new Random(2);
    return Files.write(
        temp.resolve(column + ".csv"),
        Stream.concat(
                Stream.of("subject,x,value," + column),
                IntStream.range(0, 72)
                    .mapToObj(
                        row ->
                            "s"
                                + row / 6
                                + ","
                                + row % 3
                                + ","
                                + random.nextGaussian()
                                + ","
                                + "ab".charAt(row / 3 % 2)))
            .toList());
  }

  /** With noise at three positions. */
  private Path table(String header, int rows, IntFunction<String> cells) throws IOException {
    Random random = new Random(3);
    return Files.write(
        Files.createTempFile(temp, "table", ".csv"),
        Stream.concat(
                Stream.of(header + ",1,2,3"),
                IntStream.range(0, rows)
                    .mapToObj(
                        row ->
                            cells.apply(row)
                                + ","
                                + StringUtils.join(Vectors.of(3, i -> random.nextGaussian()), ',')))
            .toList());
  }

  private static int found(Results results) throws IOException {
    return results.summary().get("discoveries").intValue();
  }

  private Results run(String name, String... more) throws IOException {
    List<Object> words = CaseFolder.arguments(name, 0);
    return Results.run(
        temp,
        Stream.of(
                words.stream(),
                Stream.of(more),
                Stream.of(BH).filter(method -> !words.contains("--method")))
            .flatMap(part -> part)
            .toArray());
  }

  private String refusal(String name) throws IOException {
    return refused(CaseFolder.arguments(name, 0).toArray());
  }

  private String refused(Object... arguments) {
    return Cli.refusal(
        ArrayUtils.addAll(new Object[] {"run --out", temp.resolve("out")}, arguments));
  }
}

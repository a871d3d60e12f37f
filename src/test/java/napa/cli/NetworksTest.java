package napa.cli;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import napa.testing.Cli;
import napa.testing.Csv;
import napa.testing.Needs;
import napa.testing.Python;
import napa.testing.Results;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Networks and regions, in every form that they come in. */
class NetworksTest {
  private static final String GROUPS = "--case b --control a";
  private static final String MAKE =
      """
      import os, sys, numpy, pandas, nibabel, scipy.stats
      from nibabel import cifti2
      os.chdir(sys.argv[1])
      random = numpy.random.default_rng(3)
      k, n = 24, 12
      names = [f"n{i:02}" for i in range(n)]
      people = pandas.DataFrame({"subject": [f"s{i:02}" for i in range(k)], "group": ["a", "b"] * (k // 2), "pair": numpy.arange(k) // 2})
      people.to_csv("people.csv", index=False)
      upper = numpy.triu(random.integers(1, 400, (k, n, n)) / 4, 1)
      upper[1::2, 0, 1:] += 90
      upper[::3, 4, 5] = 0
      full = upper + upper.transpose(0, 2, 1)
      a, b = numpy.triu_indices(n, 1)
      welch = scipy.stats.ttest_ind(full[1::2, a, b], full[::2, a, b], equal_var=False)
      pandas.DataFrame({"t": welch.statistic}).to_csv("expected.csv", index=False)
      numpy.save("stack.npy", full.astype("f4"))
      numpy.save("fortran.npy", numpy.asfortranarray(full.astype(">f8")))
      parcels = cifti2.ParcelsAxis.from_brain_models([(name, cifti2.BrainModelAxis.from_surface([i], n, "CortexLeft")) for i, name in enumerate(names)])
      for s, m in zip(people.subject, full):
          numpy.savetxt(f"{s}.plain", m + numpy.diag([numpy.inf] * n))
          numpy.savetxt(f"{s}.upper", numpy.triu(m), delimiter=",")
          numpy.savetxt(f"{s}.lower.gz", numpy.where(numpy.tri(n, k=-1), m, numpy.nan), delimiter="\\t")
          open(f"{s}.ragged", "w").write("\\n".join(" ".join(map(str, m[i, :i + 1])) for i in range(n)))
          order = numpy.arange(n) if s == "s00" else random.permutation(n)
          pandas.DataFrame(m, names, names).iloc[order, order].to_csv(f"{s}.labelled", quoting=2)
          pandas.DataFrame(m, names, names).to_csv(f"{s}.header", index=False, sep=";", decimal=",")
          pandas.DataFrame(m).to_csv(f"{s}.counted")
          numpy.save(f"{s}.npy", m)
          nibabel.save(cifti2.Cifti2Image(m.astype("f4"), (parcels, parcels)), f"{s}.pconn.nii")
          listed = pandas.DataFrame({"from": b, "to": a, "weight": m[a, b]}).query("weight > 0")
          listed.to_csv(f"{s}.list", index=False)
          numpy.savetxt(f"{s}.bare", listed.values)
          numpy.savetxt(f"{s}.trailing", m, delimiter=",", newline=",\\n")
          listed.assign(to=listed.to + 20 * (s == "s05") * (listed.to == 3)).to_csv(f"{s}.mistyped", index=False)
          for kind, wrong in ("asymmetric", m + numpy.eye(n, k=2)), ("oblong", m[:, 1:-1]), ("fewer", m[1:, 1:]):
              numpy.savetxt(f"{s}.{kind}", wrong if s == "s05" else m)
          pandas.DataFrame(m, *[names[:-1] + ["other" if s == "s05" else names[-1]]] * 2).to_csv(f"{s}.renamed")
      wide = pandas.DataFrame(full[:, a, b], columns=[f"{names[j]}.{names[i]}" for i, j in zip(a, b)])
      pandas.concat([people, wide], axis=1).to_csv("wide.csv", index=False)
      long = pandas.DataFrame([(s, names[i], names[j], m[i, j]) for s, m in zip(people.subject, full) for i in range(n) for j in range(n)], columns="subject one two value".split())
      long.query("value > 0").to_csv("long.csv", index=False)
      long.assign(value=long.value + (long.one > long.two)).to_csv("directed.csv", index=False)
      pandas.DataFrame({"name": names, "network": ["p", "q"] * (n // 2), **dict(zip("xyz", random.normal(size=(3, n))))}).to_csv("nodes.csv", index=False)
      """;

  @TempDir static Path temp;

  @BeforeAll
  static void makeFiles() throws Exception {
    Python.run(MAKE, temp);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "stack.npy",
        "fortran.npy",
        "{subject}.npy",
        "{subject}.plain",
        "{subject}.upper",
        "{subject}.trailing",
        "{subject}.lower.gz",
        "{subject}.ragged",
        "{subject}.labelled",
        "{subject}.header",
        "{subject}.counted",
        "{subject}.pconn.nii",
        "{subject}.list",
        "{subject}.bare"
      })
  void everyFormOfMatrixGivesSciPysTests(String pattern) throws Exception {
    Results results = matrices(pattern, GROUPS, "--permutations 0");
    assertClose(
        "t",
        Csv.read(temp.resolve("expected.csv")).numbers("t"),
        results.locations().numbers("statistic"),
        1e-9);
    assertThat(results.locations().text("node_b").get(0))
        .isEqualTo(pattern.matches(".*(labelled|header|pconn.nii)") ? "n01" : "1");
    assertThat(results.warnings().stream().anyMatch(warning -> warning.contains("counts as 0")))
        .isEqualTo(pattern.matches(".*(list|bare)"));
  }

  @Test
  void aNodeThatFewListsNameIsDoubted() throws Exception {
    assertThat(matrices("{subject}.mistyped", GROUPS, "--permutations 0").warnings())
        .anyMatch(warning -> warning.contains("1 of the nodes, such as '23'"));
    assertThat(matrices("{subject}.list", GROUPS, "--permutations 0").warnings())
        .noneMatch(warning -> warning.contains("of the nodes"));
  }

  @ParameterizedTest
  @CsvSource({"wide.csv, --edge-separator ., false", "long.csv, '--edges one,two', true"})
  void tablesOfEdgesGiveTheSame(String table, String options, boolean lacksEdges) throws Exception {
    Results results =
        Results.run(
            temp,
            GROUPS,
            options,
            "--permutations 0 --table",
            temp.resolve(table),
            "--subjects",
            temp.resolve("people.csv"));
    assertClose(
        "t",
        Csv.read(temp.resolve("expected.csv")).numbers("t"),
        results.locations().numbers("statistic"),
        1e-9);
    assertThat(
            results.warnings().stream()
                .anyMatch(warning -> warning.contains("8 scans have no row for some edges")))
        .isEqualTo(lacksEdges);
  }

  @ParameterizedTest
  @CsvSource({
    "calibrated, --case b --control a",
    "bh, --test group",
    "tfce, --model group+(1|pair)",
    "cluster-mass, --case b --control a --cluster-p 0.01",
    "max-t, --case b --control a"
  })
  void theHubIsFoundAndNamed(String method, String design) throws Exception {
    Results results =
        matrices(
            "{subject}.list",
            design,
            "--permutations 99 --method",
            method,
            "--nodes",
            temp.resolve("nodes.csv"));
    Csv nodes = Csv.read(results.folder().resolve("nodes.csv"));
    assertThat(nodes.numbers("increases")[0]).isGreaterThanOrEqualTo(10);
    Csv map = Csv.read(results.folder().resolve("maps/statistic.csv"));
    assertThat(map.numbers("n00")[3])
        .isEqualTo(map.numbers("n03")[0])
        .isEqualTo(results.locations().numbers("statistic")[2]);
    assertThat(results.folder().resolve("report.html"))
        .content()
        .contains("id=\"matrix\"", "id=\"circle\"", "id=\"views\"", "n00 – n0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "asymmetric; bh; s05.asymmetric is not symmetric: 0 – 2",
        "oblong; bh; s05.oblong, line 1 has 10 numbers, but the matrix has 12 rows",
        "fewer; bh; s05.fewer has 11 nodes",
        "renamed; bh; s05.renamed has the node 'other'",
        "plain; napa; needs coordinates",
        "plain; laws; needs coordinates"
      })
  void whatIsNoNetworkIsRefused(String ending, String method, String message) {
    assertThat(
            Cli.refusal(
                "run",
                GROUPS,
                "--method",
                method,
                "--matrices",
                temp.resolve("{subject}." + ending),
                "--subjects",
                temp.resolve("people.csv"),
                "--out",
                temp.resolve("none")))
        .contains(message);
  }

  @Test
  void directedTablesAndStoresAreRefused() {
    Object[] table = {
      "--edges one,two --table",
      temp.resolve("directed.csv"),
      "--subjects",
      temp.resolve("people.csv")
    };
    assertThat(
            Cli.refusal(
                ArrayUtils.addAll(
                    new Object[] {"run", GROUPS, "--out", temp.resolve("none")}, table)))
        .contains("is not symmetric");
    assertThat(
            Cli.refusal(
                ArrayUtils.addAll(
                    new Object[] {"cohort add --store", temp.resolve("none")}, table)))
        .contains("cannot hold edges");
  }

  @Test
  void nullCheckRunsTheMethodsThatNeedNoCoordinates() {
    assertThat(
            Cli.succeed(
                    "null-check --group a --splits 2 --permutations 19 --matrices",
                    temp.resolve("stack.npy"),
                    "--subjects",
                    temp.resolve("people.csv"))
                .out())
        .contains("calibrated", "bh")
        .doesNotContain("laws");
  }

  @Test
  void theRegionsOfTwinsGetStatsmodelsEstimates() throws Exception {
    Path twins = Needs.shared("data/twins/thickness.tsv");
    String options = "--columns *_thickavg --model age+sex+(1|family_id) --test age";
    Results results =
        Results.run(temp, options, "--correlation 0 --permutations 39 --table", twins);
    assertThat(results.locations().text("region")).hasSize(68).startsWith("L_bankssts_thickavg");
    // Twenty of the 669 families have no scan.
    assertThat(results.summary().at("/design/units").intValue()).isEqualTo(649);
    double expected =
        Double.parseDouble(
            Python.run(
                "import sys, pandas, statsmodels.formula.api as smf; print(smf.ols('L_bankssts_thickavg ~ age + sex', pandas.read_table(sys.argv[1])).fit().params['age'])",
                twins));
    assertThat(results.locations().numbers("estimate")[0]).isCloseTo(expected, within(1e-12));
    assertThat(
            Cli.refusal(
                "run", options, "--method tfce --table", twins, "--out", temp.resolve("none")))
        .contains("use max-t");
    assertThat(
            Cli.refusal("run --columns * --test age --table", twins, "--out", temp.resolve("none")))
        .contains("narrower --columns");
  }

  @Test
  void intervalsAreWelchs() throws Exception {
    Csv found = matrices("stack.npy", GROUPS, "--method bh").locations();
    String[] ends =
        Python.run(
                """
        import sys, numpy
        from statsmodels.stats.weightstats import CompareMeans
        edge = numpy.load(sys.argv[1])[:, 0, 1].astype(float)
        print(*CompareMeans.from_data(edge[1::2], edge[::2]).tconfint_diff(usevar="unequal"))
        """,
                temp.resolve("stack.npy"))
            .split(" ", -1);
    assertThat(found.numbers("ci_low")[0]).isCloseTo(Double.parseDouble(ends[0]), within(1e-4));
    assertThat(found.numbers("ci_high")[0]).isCloseTo(Double.parseDouble(ends[1]), within(1e-4));
  }

  private static Results matrices(String pattern, Object... options) throws IOException {
    return Results.run(
        temp,
        ArrayUtils.addAll(
            options,
            "--matrices",
            temp.resolve(pattern),
            "--subjects",
            temp.resolve("people.csv")));
  }
}

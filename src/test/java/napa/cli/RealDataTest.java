package napa.cli;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.testing.Csv;
import napa.testing.Needs;
import napa.testing.Python;
import napa.testing.Results;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The public data sets, as they are, through the command line. */
class RealDataTest {
  @TempDir Path temp;

  @Test
  void reproducesThePapersMultipleSclerosisAnalysis() throws Exception {
    Csv expected = Csv.read(Needs.shared("expected/dti-published.csv"));
    Results results =
        Results.run(
            temp,
            "--table",
            Needs.shared("data/dti/rcst.csv"),
            "--subject-column scan --missing drop-location --case ms --control control --method napa --compare");
    JsonNode summary = results.summary();
    Map.of("napa", 30, "bh", 0, "gap", 7, "laws", 25, "gap-laws", 17, "calibrated", 0)
        .forEach(
            (method, count) ->
                assertThat(summary.at("/comparison/" + method + "/discoveries").intValue())
                    .as(method)
                    .isEqualTo(count));
    assertThat(summary.at("/comparison/laws/overlap/napa").intValue()).isEqualTo(23);
    Map.of("tau", 0.8251201096, "h_s", 6.343732146, "h_u", 15.71359279)
        .forEach(
            (name, value) ->
                assertThat(summary.at("/parameters/" + name).doubleValue())
                    .isCloseTo(value, within(1e-7)));
    Csv table = results.locations();
    Map.of("x", "x", "T", "statistic", "U", "auxiliary", "p", "p", "napa", "discovery")
        .forEach(
            (theirs, ours) ->
                assertClose(ours, expected.numbers(theirs), table.numbers(ours), 1e-7));
    assertClose("prior", expected.numbers("napa_prior"), table.numbers("prior"), 1e-5);
    assertThat(
            IntStream.range(0, 43)
                .filter(i -> table.numbers("discovery")[i] == 1)
                .map(i -> i + 13)
                .toArray())
        .isEqualTo(
            Stream.of(
                    IntStream.rangeClosed(13, 20),
                    IntStream.rangeClosed(22, 32),
                    IntStream.rangeClosed(37, 47))
                .flatMapToInt(run -> run)
                .toArray());
    assertThat(results.call().err()).contains("can exceed the stated error rate", "null-check");
  }

  @Test
  void theOtherPublishedMethodsMatchOnTheTract() throws Exception {
    Csv expected = Csv.read(Needs.shared("expected/dti-published.csv"));
    for (String method : List.of("laws", "gap", "gap-laws")) {
      Csv table =
          Results.run(
                  temp,
                  "--table",
                  Needs.shared("data/dti/rcst.csv"),
                  "--subject-column scan --missing drop-location --case ms --control control --method",
                  method)
              .locations();
      assertThat(table.numbers("discovery")).isEqualTo(expected.numbers(method.replace('-', '_')));
      if (method.endsWith("laws")) {
        assertClose("prior", expected.numbers("laws_prior"), table.numbers("prior"), 1e-5);
      }
    }
  }

  @Test
  void adjustsForSexAsStatsmodelsDoes() throws Exception {
    Csv expected = Csv.read(Needs.shared("expected/dti-adjusted.csv"));
    List<String> lines = Files.readAllLines(Needs.shared("data/dti/rcst.csv"));
    Path firstVisits =
        Files.write(
            temp.resolve("first.csv"),
            lines.stream().filter(line -> line.matches("[^,]*,[^,]*,(visit|1),.*")).toList());
    Csv table =
        Results.run(temp, "--table", firstVisits, "--case ms --control control --covariates sex")
            .locations();
    assertClose(
        "difference",
        expected.numbers("difference"),
        Arrays.copyOfRange(table.numbers("difference"), 12, 55),
        1e-8);
    assertClose(
        "t", expected.numbers("t"), Arrays.copyOfRange(table.numbers("statistic"), 12, 55), 1e-8);
  }

  @Test
  void averagesRepeatedScansAndCountsSubjectsByLocation() throws Exception {
    Path data = Needs.shared("data/dti/rcst.csv");
    Results results = Results.run(temp, "--table", data, "--case ms --control control");
    List<double[]> expected =
        Python.run(
                """
                import sys, csv, collections, warnings, numpy, scipy.stats
                warnings.simplefilter("ignore")
                scans = collections.defaultdict(list)
                for row in list(csv.reader(open(sys.argv[1])))[1:]:
                    scans[row[4], row[1]].append([float(x.replace("NA", "nan")) for x in row[5:]])
                a, b = (numpy.array([numpy.nanmean(v, 0) for k, v in scans.items() if k[0] == g]) for g in ("ms", "control"))
                print(*numpy.isfinite(a).sum(0))
                print(*scipy.stats.ttest_ind(a, b, equal_var=False, nan_policy="omit")[0])
                """,
                data)
            .lines()
            .map(line -> Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
            .toList();
    assertThat(results.locations().numbers("n_case")).hasSize(55).isEqualTo(expected.get(0));
    assertClose("t", expected.get(1), results.locations().numbers("statistic"), 1e-10);
    assertThat(results.call().err()).contains("averaged");
  }

  @Test
  void mapsOfRealImagesOpenInNibabelWithTheTablesValues() throws Exception {
    Path subjects = Needs.shared("data/fmri/subjects.csv");
    Results results =
        Results.run(temp, "--subjects", subjects, "--case odd --control even --permutations 19");
    String checked =
        Python.run(
            """
            import sys, csv, os, numpy, nibabel, scipy.stats
            rows = list(csv.DictReader(open(sys.argv[1])))
            images = [nibabel.load(os.path.join(os.path.dirname(sys.argv[1]), row["path"])) for row in rows]
            table = list(csv.DictReader(open(sys.argv[2] + "/locations.csv")))
            column = lambda name: numpy.array([float(row[name] == "true" if name == "discovery" else row[name]) for row in table])
            world = numpy.stack([column(axis) for axis in "xyz"], 1)
            voxels = tuple(numpy.rint(nibabel.affines.apply_affine(numpy.linalg.inv(images[0].affine), world)).astype(int).T)
            for name in "difference statistic auxiliary p prior q discovery".split():
                image = nibabel.load(f"{sys.argv[2]}/maps/{name}.nii.gz")
                assert image.shape == images[0].shape[:3] and numpy.allclose(image.affine, images[0].affine)
                values = image.get_fdata()
                assert numpy.allclose(abs(values[voxels]) if name == "discovery" else values[voxels], column(name), rtol=1e-6, atol=0), name
                assert name == "discovery" or numpy.isfinite(values).sum() == len(table), name
            data = numpy.array([image.get_fdata().reshape(image.shape[:3])[voxels] for image in images])
            odd = numpy.array([row["group"] == "odd" for row in rows])
            whole = numpy.isfinite(data).all(0)
            t = scipy.stats.ttest_ind(data[odd][:, whole], data[~odd][:, whole], equal_var=False)[0]
            assert numpy.allclose(t, column("statistic")[whole], rtol=1e-9, atol=1e-12)
            print(len(table))
            """,
            subjects,
            results.folder());
    assertThat(Integer.parseInt(checked))
        .isEqualTo(results.summary().get("tested").intValue())
        .isGreaterThan(50_000);
  }

  @Test
  void tractsScalpAndSurfaceRunAsTheyAre() throws Exception {
    Results fasd =
        Results.run(
            temp,
            "--table",
            Needs.shared("data/tracts-fasd/trk_data.txt"),
            "--subjects",
            Needs.shared("data/tracts-fasd/Demographics.txt"),
            "--subject-column ID --coordinates Point --series Hemisphere,Tract --value-column FA --case alc --control con");
    // Fewer than half of a group have the right arcuate, so that tract is untested.
    assertThat(fasd.locations().text("series")).containsOnly("L / AF", "L / ILF", "R / ILF");
    assertThat(fasd.summary().at("/untested/too_few_values").intValue()).isPositive();
    assertThat(fasd.locations().numbers("n_case")).contains(9);

    Results afq =
        Results.run(
            temp,
            "--table",
            Needs.shared("data/tracts-afq/nodes.csv"),
            "--subjects",
            Needs.shared("data/tracts-afq/subjects.csv"),
            "--group-column patient --value-column fa --case 1 --control 0");
    assertThat(
            afq.summary().get("tested").intValue()
                + afq.summary().at("/untested/too_few_values").intValue())
        .isEqualTo(2000);
    assertThat(afq.call().err()).contains("too few arrangements of the labels (20)");

    Results scalp =
        Results.run(
            temp,
            "--table",
            Needs.shared("data/scalp/scalp.csv"),
            "--case alcoholic --control control");
    assertThat(scalp.summary().get("tested").intValue()).isEqualTo(61);

    Path groups =
        Files.write(
            temp.resolve("groups.csv"),
            Stream.concat(
                    Stream.of("subject,group"),
                    IntStream.rangeClosed(1, 10).mapToObj(i -> "s%02d,%d".formatted(i, i % 2)))
                .toList());
    Results surface =
        Results.run(
            temp,
            "--table",
            Needs.shared("data/surface/thickness.csv.gz"),
            "--subjects",
            groups,
            "--case 1 --control 0 --permutations 39");
    assertThat(
            surface.summary().get("tested").intValue()
                + surface.summary().at("/untested/constant").intValue())
        .isEqualTo(20_484);
  }
}

package napa.cli;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import napa.testing.Cli;
import napa.testing.Csv;
import napa.testing.Results;
import napa.testing.TestSpark;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What c2798f9 (version-1) and a893a09 wrote. The fixtures must never be written anew. */
class StoredFormatsTest {
  private static final Path FIXTURE = Path.of("src/test/resources/napa/cli/version-1");

  @TempDir Path temp;

  @Test
  void anOldRunConfRepeatsItsRunAndReplacesItsResults() throws Exception {
    FileUtils.copyDirectory(FIXTURE.toFile(), temp.toFile());
    Path out = temp.resolve("results");
    var schema =
        TestSpark.session().read().parquet(out.resolve("locations.parquet").toString()).schema();
    Results now =
        new Results(
            out, Cli.succeed("run --overwrite --config", out.resolve("run.conf"), "--out", out));
    Results then = new Results(FIXTURE.resolve("results"), null);

    assertThat(now.locations().header())
        .startsWith(then.locations().header().toArray(String[]::new));
    // The default method has been corrected since, which changes p and what follows from it.
    for (String column :
        List.of(
            "x", "n_case", "n_control", "mean_case", "mean_control", "difference", "statistic")) {
      assertClose(column, then.locations().numbers(column), now.locations().numbers(column), 1e-9);
    }
    assertThat(now.call().err().lines().filter(line -> line.contains("has been corrected since")))
        .hasSize(1);
    assertThat(now.summary().at("/parameters/revision").intValue()).isEqualTo(4);
    assertThat(Cli.succeed("run --overwrite --config", out.resolve("run.conf"), "--out", out).err())
        .doesNotContain("corrected");
    assertThat(
            TestSpark.session()
                .read()
                .parquet(out.resolve("locations.parquet").toString())
                .schema()
                .fields())
        .startsWith(schema.fields());
    assertThat(Csv.read(out.resolve("clusters.csv")).header())
        .containsAll(Csv.read(then.folder().resolve("clusters.csv")).header());
    assertKeysKept(then.summary(), now.summary());
  }

  @Test
  void aRunOfRevisionTwoIsRepeatedFromItsStore() throws Exception {
    Path fixture = FIXTURE.resolveSibling("a893a09");
    FileUtils.copyDirectory(fixture.toFile(), temp.toFile());
    Path out = temp.resolve("results");
    Results now =
        new Results(
            out, Cli.succeed("run --overwrite --config", out.resolve("run.conf"), "--out", out));
    Results then = new Results(fixture.resolve("results"), null);

    assertThat(now.call().err()).contains("is from revision 2", "uses revision 4");
    assertThat(now.locations().header())
        .startsWith(then.locations().header().toArray(String[]::new));
    for (String column :
        List.of("x", "y", "z", "n", "estimate", "standard_error", "statistic", "effect_size")) {
      assertClose(column, then.locations().numbers(column), now.locations().numbers(column), 1e-9);
    }
    assertKeysKept(then.summary(), now.summary());
    // The space file holds the unit and the template, which the maps keep.
    assertThat(out.resolve("maps/estimate.nii.gz"))
        .hasSameBinaryContentAs(then.folder().resolve("maps/estimate.nii.gz"));
  }

  private static void assertKeysKept(JsonNode then, JsonNode now) {
    assertThat(now.getNodeType()).isEqualTo(then.getNodeType());
    then.fieldNames().forEachRemaining(key -> assertKeysKept(then.get(key), now.path(key)));
  }
}

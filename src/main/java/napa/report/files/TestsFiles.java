package napa.report.files;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.IntStream;
import napa.options.Names;
import napa.options.Option;
import napa.pipeline.RunResult;
import napa.pipeline.Summary;
import napa.report.findings.Ranked;
import napa.report.text.SummaryText;
import napa.report.text.Words;
import org.apache.spark.sql.Row;

/** {@code tests.csv}, and the {@code summary.json} above the folders of several tests. */
public final class TestsFiles {
  private TestsFiles() {}

  public static Sheet<?> table(RunResult runResult, List<String> folders) {
    var sheet = new Sheet<>(Ranked.of(runResult.tests()));
    sheet.text("test", row -> row.item().test());
    sheet.text("measure", row -> row.item().measure());
    sheet.text("folder", row -> folders.get(row.rank() - 1));
    sheet.number("global_p", row -> row.item().globalP());
    sheet.number("level", row -> row.item().testResult().summary().level());
    sheet.count("discoveries", row -> (int) row.item().testResult().summary().discoveries());
    return sheet;
  }

  public static String summary(RunResult runResult, List<String> folders) {
    Summary first = runResult.first().summary();
    ObjectMapper mapper = new ObjectMapper();
    ObjectNode json = mapper.createObjectNode();
    json.put("format_version", SummaryJson.FORMAT_VERSION)
        .put("program", "napa")
        .put("method", first.method())
        .put("alpha", runResult.options().value(Option.ALPHA))
        .put("error_rate", first.report().familyWiseClaim().isPresent() ? "fwer" : "fdr")
        .put("across_tests", Names.of(runResult.options().value(Option.ACROSS_TESTS)))
        .put(
            "discoveries",
            runResult.tests().stream()
                .mapToLong(test -> test.testResult().summary().discoveries())
                .sum());
    Sheet<?> table = table(runResult, folders);
    var tests = json.putArray("tests");
    for (Row row : table.rows()) {
      ObjectNode test = tests.addObject();
      IntStream.range(0, row.size())
          .forEach(k -> test.set(table.schema().fieldNames()[k], mapper.valueToTree(row.get(k))));
    }
    SummaryText.warnings(runResult).forEach(json.putArray("warnings")::add);
    json.putObject("versions").put("napa", Words.version());
    return json.toPrettyString() + "\n";
  }
}

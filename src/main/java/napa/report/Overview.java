package napa.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import napa.math.Numerals;
import napa.pipeline.RunResult;
import napa.pipeline.Summary;
import napa.report.figure.Layer;
import napa.report.findings.Clusters;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.report.text.AcrossWords;
import napa.report.text.Headline;
import napa.report.text.MethodsParagraph;
import napa.report.text.References;
import napa.report.text.SummaryText;
import napa.report.text.Words;

/**
 * The {@code report.html} above several tests: each one's finding and figure, linked to its page.
 */
final class Overview {
  /** What a task tells of one test. */
  private record Glance(String finding, String figure, MethodsParagraph.Part methods)
      implements Serializable {
    static Glance of(Findings findings, String relabellings) {
      List<DiscoverySet> clusters = Clusters.of(findings);
      String svg =
          SpaceView.of(findings)
              .drawings()
              .ofEvidence(Layer.evidence(findings), clusters)
              .get(0)
              .svg();

      return new Glance(
          Headline.of(findings, clusters).finding()
              + SummaryText.unsettled(findings.summary()).map(text -> " " + text).orElse(""),
          "data:image/svg+xml;base64," + Base64.getEncoder().encodeToString(svg.getBytes(UTF_8)),
          new MethodsParagraph(findings).part(relabellings));
    }
  }

  private Overview() {}

  static String page(Reports reports, List<String> folders) {
    RunResult runResult = reports.runResult();
    String relabellings =
        runResult.tests().stream()
            .map(test -> MethodsParagraph.relabellings(test.testResult().summary()))
            .distinct()
            .collect(Collectors.joining(" or "));
    List<Glance> glances =
        reports.each().stream()
            .map(report -> report.inTask(findings -> Glance.of(findings, relabellings)))
            .toList();
    List<Map<String, Object>> tests = new ArrayList<>();
    for (int k = 0; k < glances.size(); k++) {
      RunResult.Entry test = runResult.tests().get(k);
      Summary summary = test.testResult().summary();
      tests.add(
          Map.of(
              "name",
              test.name(),
              "folder",
              folders.get(k),
              "finding",
              glances.get(k).finding,
              "figure",
              glances.get(k).figure,
              "found",
              summary.discoveries() > 0,
              "discoveries",
              Words.count(summary.discoveries()),
              "p",
              Numerals.probability(test.globalP()),
              "level",
              summary.level() == 0 ? "–" : Numerals.brief(summary.level(), 3)));
    }
    long found =
        runResult.tests().stream()
            .filter(test -> test.testResult().summary().discoveries() > 0)
            .count();
    String rule = AcrossWords.rule(runResult);
    String methods =
        MethodsParagraph.ofSeveral(runResult, glances.stream().map(Glance::methods).toList(), rule);
    return Page.render(
        "overview",
        Map.of(
            "style",
            Page.resource("page.css"),
            "script",
            Page.resource("page.js"),
            "version",
            Words.version(),
            "headline",
            "%s of the %d tests found an effect."
                .formatted(found == 0 ? "None" : found, tests.size()),
            "rule",
            rule,
            "warnings",
            SummaryText.warnings(runResult),
            "tests",
            tests,
            "methods",
            methods,
            "references",
            References.in(methods)));
  }
}

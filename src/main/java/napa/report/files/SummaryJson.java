package napa.report.files;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.geometry.Domain;
import napa.model.Units;
import napa.options.Names;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.Summary;
import napa.pipeline.TestResult;
import napa.report.text.StepWords;
import napa.report.text.Words;
import napa.shard.Column;
import napa.shard.Tile;
import napa.subjects.Covariate;
import napa.subjects.Hypothesis;
import napa.subjects.Participants;
import napa.subjects.Specification;

/** The layout of {@code summary.json}. Later versions may add keys, but change none. */
public final class SummaryJson {
  static final int FORMAT_VERSION = 1;

  private SummaryJson() {}

  public static String of(TestResult testResult, Map<String, Double> seconds) {
    Summary summary = testResult.summary();
    Options options = summary.options();
    Specification specification = summary.specification();
    Participants who = summary.participants();
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("format_version", FORMAT_VERSION)
        .put("program", "napa")
        .put("method", summary.method())
        .put("alpha", options.value(Option.ALPHA))
        .put("alternative", Names.of(options.value(Option.ALTERNATIVE)))
        .put("case", specification.cases().orElse(null))
        .put("control", specification.controls().orElse(null))
        .put("contrast", summary.contrast())
        .put("n_case", who == null || !who.hypothesis().isByGroup() ? null : who.cases())
        .put("n_control", who == null || !who.hypothesis().isByGroup() ? null : who.controls())
        .put(
            "n",
            who == null
                ? null
                : Integer.valueOf(who.hasUnits() ? who.subjects() : who.members().size()))
        .put("error_rate", summary.report().familyWiseClaim().isPresent() ? "fwer" : "fdr")
        .put("tested", summary.tested())
        .put("formula", summary.formula().orElse(null))
        .put(
            "effect_size",
            summary
                .hypothesis()
                .filter(test -> !summary.isCombined())
                .map(test -> Names.of(test.fittedEffectSize().kind()).replace('-', '_'))
                .orElse(null));
    ObjectNode test =
        json.putObject("test")
            .put(
                "kind",
                summary.hypothesis().map(linear -> Names.of(linear.kind())).orElse("ready-made"));
    summary
        .hypothesis()
        .map(Hypothesis::columns)
        .orElse(List.of())
        .forEach(test.putArray("columns")::add);
    ObjectNode untested = json.putObject("untested");
    summary.untested().forEach((reason, count) -> untested.put(reason.key(), count));
    json.put("discoveries", summary.discoveries())
        .put("increases", summary.increases())
        .put("decreases", summary.decreases())
        .put("holds_in_each_direction", summary.holdsInEachDirection())
        .put("global_p", summary.globalP().orElse(null))
        .put("stability", summary.stability().orElse(null))
        .put("settled", summary.isSettled().orElse(null))
        .put("weighting", summary.report().weighting().orElse(null));
    json.put("level", summary.level())
        .put("min_effect", options.get(Option.MIN_EFFECT).orElse(null))
        .put("max_p", options.get(Option.MAX_P).orElse(null));
    putStrongest(
        json.putObject("strongest"), testResult.strongest(), testResult.tiling().value().domain());
    putParameters(json.putObject("parameters"), summary);
    if (options.isOn(Option.COMPARE)) {
      putComparison(json.putObject("comparison"), summary.comparison());
    }
    if (who != null) {
      ObjectNode design =
          json.putObject("design")
              .put("scans", who.hasUnits() ? who.members().size() : who.scans())
              .put("paired", specification.isPaired());
      design.put("strata", specification.stratum().orElse(null));
      Units units = who.units();
      design
          .put("subjects", who.subjects())
          .put("units", units.count())
          .put("correlation", units.count() < who.members().size() ? units.correlation() : null)
          .put("effect", Names.of(who.source()))
          .put("weights", options.get(Option.WEIGHTS).orElse(null))
          .put("gain_of_weights", who.gainOfWeights());
      ObjectNode kinds = design.putObject("covariates");
      ObjectNode levels = design.putObject("levels");
      for (Covariate covariate : who.covariates()) {
        kinds.put(covariate.name(), Names.of(covariate.kind()));
        if (!covariate.levels().isEmpty()) {
          covariate.levels().stream().sorted().forEach(levels.putArray(covariate.name())::add);
        }
      }
      ObjectNode leftOut = json.putObject("left_out");
      who.leftOut().forEach((reason, ids) -> ids.forEach(leftOut.putArray(reason)::add));
    }
    StepWords.of(summary).forEach(json.putObject("preparation")::put);
    json.put("smooth_fwhm", who == null || who.steps().fwhm() == 0 ? null : who.steps().fwhm());
    summary.warnings().forEach(json.putArray("warnings")::add);
    json.put("blas", testResult.blas());
    json.putObject("versions")
        .put("napa", Words.version())
        .put("spark", testResult.workspace().spark().version())
        .put("java", Runtime.version().toString());
    ObjectNode timing = json.putObject("seconds");
    seconds.forEach((stage, spent) -> timing.put(stage, Math.round(spent * 1000) / 1000.0));
    return json.toPrettyString() + "\n";
  }

  /**
   * The three tuning numbers are always there; one that was not used, or is not finite, is null.
   */
  private static void putParameters(ObjectNode json, Summary summary) {
    List.of("tau", "h_s", "h_u").forEach(json::putNull);
    new TreeMap<>(summary.report().parameters())
        .forEach(
            (name, value) -> {
              if (value instanceof Double number) {
                json.put(name, Double.isFinite(number) ? number : null);
              } else if (value instanceof Integer count) {
                json.put(name, count);
              } else {
                json.put(name, value.toString());
              }
            });
    if (summary.globalP().isPresent()) {
      json.put("seed", summary.options().value(Option.SEED));
    }
  }

  /** By the names of the table of locations. */
  private static void putStrongest(ObjectNode json, Tile only, Domain domain) {
    int location = only.sites().locations()[0];
    IntStream.range(0, domain.labelColumns().size())
        .forEach(k -> json.put(domain.labelColumns().get(k), domain.label(location, k)));
    IntStream.range(0, domain.dimensions())
        .forEach(axis -> json.put(Domain.AXES.get(axis), domain.position(location, axis)));
    domain.numberColumn().ifPresent(column -> json.put(column.name(), domain.number(location)));
    Stream.of(
            Column.STATISTIC,
            Column.ESTIMATE,
            Column.STANDARD_ERROR,
            Column.DF,
            Column.EFFECT_SIZE,
            Column.P,
            Column.Q)
        .filter(column -> only.has(column) && Double.isFinite(only.get(column)[0]))
        .forEach(column -> json.put(LocationTable.name(column), only.get(column)[0]));
    json.put("discovery", only.get(Column.DISCOVERY)[0] == 1);
  }

  private static void putComparison(ObjectNode json, List<Summary.Compared> methods) {
    for (Summary.Compared method : methods) {
      ObjectNode overlap =
          json.putObject(method.method())
              .put("discoveries", method.discoveries())
              .putObject("overlap");
      for (int other = 0; other < methods.size(); other++) {
        overlap.put(methods.get(other).method(), method.shared().get(other));
      }
    }
  }
}

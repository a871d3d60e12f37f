package napa.report.figure;

import static napa.shard.Column.CASE_SQUARED_SE;
import static napa.shard.Column.CONTROL_SQUARED_SE;
import static napa.shard.Column.DIFFERENCE;
import static napa.shard.Column.MEAN_CASE;
import static napa.shard.Column.MEAN_CONTROL;
import static napa.shard.Column.STATISTIC;

import java.util.List;
import java.util.Optional;
import napa.math.Vectors;
import napa.report.figure.Profiles.Curve;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.report.findings.Series;
import napa.report.text.Words;
import napa.shard.Column;

/** Chooses the figures that suit the locations: profiles, a heat map or projections. */
public final class SpatialFigures implements Drawings {
  private static final int MOST_PROFILES = 48;
  private static final int MOST_DIFFERENCES = 6;
  private static final int MOST_HEAT_MAPS = 9;
  private static final int MOST_PROJECTIONS = 4;
  static final int MOST_WEIGHT_PANELS = 2;

  private final Findings findings;
  private final Words words;
  private final List<Series> all;
  private final List<Cloud> clouds;

  private final int dimensions;

  public SpatialFigures(Findings findings) {
    this(findings, Series.of(findings));
  }

  SpatialFigures(Findings findings, List<Series> all) {
    this.findings = findings;
    this.words = new Words(findings);
    this.all = all;
    this.dimensions = findings.domain().dimensions();
    int most = dimensions == 1 ? 0 : dimensions == 2 ? MOST_HEAT_MAPS : MOST_PROJECTIONS;
    this.clouds =
        Series.strongest(all, most).stream().map(series -> new Cloud(findings, series)).toList();
  }

  @Override
  public List<Figure> ofEvidence(Layer evidence, List<DiscoverySet> clusters) {

    String shading =
        clusters.isEmpty() ? " No position is a discovery." : " Discoveries are shaded.";
    if (dimensions == 1 && findings.hasGroups()) {
      return all.size() > MOST_DIFFERENCES
          ? List.of(means(shading))
          : List.of(means(shading), difference(shading));
    }
    if (dimensions == 1 && findings.estimate().isPresent()) {
      double[] errors = findings.tested().get(Column.STANDARD_ERROR);
      Curve curve =
          new Curve(
              "",
              Svg.INK,
              "none",
              findings.tested().get(Column.ESTIMATE),
              Vectors.of(errors.length, i -> 2 * errors[i]));
      List<Series> shown = Series.strongest(all, MOST_PROFILES);
      return List.of(
          new Figure(
              "profiles",
              "Profiles",
              new Profiles(findings, words.estimateOfMeasure(), curve).draw(shown, 320),
              Words.capital(words.contrast())
                  + ", with a band of two standard errors that is not corrected for the many tests."
                  + shading
                  + Series.omission(shown, all)));
    }
    if (dimensions == 1) {
      List<Series> shown = Series.strongest(all, MOST_PROFILES);
      String svg =
          new Profiles(findings, evidence.title(), Curve.plain(evidence.values())).draw(shown, 320);
      String caption =
          (findings.hasSubjects() ? "The test at each position." : "The given tests.")
              + shading
              + Series.omission(shown, all);
      return List.of(new Figure("profiles", "Profiles", svg, caption));
    }
    Projections projections = new Projections(findings, evidence, clusters);
    String svg = projections.draw(clouds);
    String caption =
        (dimensions == 2 ? "The test at each location. " : "Views through the whole depth. ")
            + (clusters.isEmpty()
                ? "Nothing here is a discovery: this is the unthresholded test."
                : projections.marking() + " Numbers mark the peaks of the largest clusters.")
            + Series.omission(clouds.stream().map(Cloud::series).toList(), all);
    return List.of(
        dimensions == 2
            ? new Figure("heat-map", "Heat map", svg, caption)
            : new Figure("projections", "Projections", svg, caption));
  }

  @Override
  public Optional<Figure> ofLayer(String name, Layer layer, String meaning) {

    List<Series> shown = Series.strongest(all, MOST_WEIGHT_PANELS);
    String svg =
        dimensions == 1
            ? new Profiles(findings, layer.title(), Curve.plain(layer.values())).draw(shown, 170)
            : new Projections(findings, layer, List.of())
                .draw(clouds.stream().filter(cloud -> shown.contains(cloud.series())).toList());
    String depth = dimensions == 3 ? " Each view shows the largest value along its depth." : "";
    return Optional.of(
        new Figure(name, Words.capital(name), svg, meaning + depth + Series.omission(shown, all)));
  }

  private Figure means(String shading) {
    List<Series> shown = Series.strongest(all, MOST_PROFILES);
    Curve cases = curve(words.cases(), "#7b3294", "none", MEAN_CASE, CASE_SQUARED_SE);
    Curve controls = curve(words.controls(), "#3d4650", "5 4", MEAN_CONTROL, CONTROL_SQUARED_SE);
    return new Figure(
        "profiles",
        "Group profiles",
        new Profiles(findings, words.measure("mean"), cases, controls).draw(shown, 320),
        (words.isAdjusted() && !findings.summary().specification().isPaired()
                ? "Adjusted means"
                : "Means")
            + ", with bands of two standard errors."
            + shading
            + Series.omission(shown, all));
  }

  private Curve curve(String name, String colour, String dashes, Column mean, Column error) {
    double[] errors = findings.tested().get(error);
    double[] margins = Vectors.of(errors.length, i -> 2 * Math.sqrt(errors[i]));
    return new Curve(name, colour, dashes, findings.tested().get(mean), margins);
  }

  private Figure difference(String shading) {
    double[] values = findings.tested().get(DIFFERENCE);
    double[] t = findings.tested().get(STATISTIC);
    double[] first = findings.tested().get(CASE_SQUARED_SE);
    double[] second = findings.tested().get(CONTROL_SQUARED_SE);
    boolean paired = findings.summary().specification().isPaired();
    double[] margins =
        Vectors.of(
            t.length, i -> 2 * (paired ? values[i] / t[i] : Math.sqrt(first[i] + second[i])));
    Curve curve = new Curve("", Svg.INK, "none", values, margins);
    return new Figure(
        "difference",
        "Difference",
        new Profiles(findings, words.estimateOfMeasure(), curve).draw(all, 210),
        words.contrast()
            + ", with a band of two standard errors that is not corrected for the many tests."
            + shading);
  }
}

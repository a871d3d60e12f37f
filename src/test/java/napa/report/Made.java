package napa.report;

import static napa.shard.Column.AUXILIARY;
import static napa.shard.Column.CASE_SQUARED_SE;
import static napa.shard.Column.CONTROL_SQUARED_SE;
import static napa.shard.Column.DIFFERENCE;
import static napa.shard.Column.DISCOVERY;
import static napa.shard.Column.EFFECT_SIZE;
import static napa.shard.Column.MEAN_CASE;
import static napa.shard.Column.MEAN_CONTROL;
import static napa.shard.Column.N_CASE;
import static napa.shard.Column.N_CONTROL;
import static napa.shard.Column.P;
import static napa.shard.Column.PRIOR;
import static napa.shard.Column.Q;
import static napa.shard.Column.STATISTIC;
import static napa.shard.Column.WEIGHT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.geometry.Grid;
import napa.geometry.Locations;
import napa.geometry.Points;
import napa.io.atlas.Anatomy;
import napa.io.cohort.ScanSteps;
import napa.math.Moments;
import napa.math.Tails;
import napa.math.Vectors;
import napa.model.EffectSize;
import napa.model.Model;
import napa.model.Models;
import napa.model.Pooling;
import napa.model.VarianceSums;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.Procedures;
import napa.pipeline.Summary;
import napa.procedure.Procedure;
import napa.procedure.ProcedureReport;
import napa.procedure.Stability;
import napa.procedure.calibrated.Calibrated;
import napa.procedure.calibrated.CalibratedReport;
import napa.procedure.calibrated.Weighting;
import napa.report.findings.Clusters;
import napa.report.findings.Findings;
import napa.shard.Tile;
import napa.subjects.Covariate;
import napa.subjects.Hypothesis;
import napa.subjects.Partial;
import napa.subjects.Participants;
import napa.subjects.Specification;
import napa.testing.MadeCohort;

/** Findings made by hand: a statistic beyond ±3 is a discovery, and a NaN is untested. */
final class Made {
  Options options = Options.DEFAULTS.with(Option.CASE, "patient").with(Option.CONTROL, "control");
  Participants who = participants(List.of(), Map.of());
  Anatomy anatomy = Anatomy.NONE;
  final List<String> warnings = new ArrayList<>();

  private final Domain domain;
  private final double[] statistics;
  private boolean signed = true;

  Made(Domain domain, IntToDoubleFunction statistic) {
    this.domain = domain;
    this.statistics = Vectors.of(domain.size(), statistic);
  }

  static Made tract(double... statistics) {
    return new Made(Points.of(Vectors.of(statistics.length, i -> i + 1)), i -> statistics[i]);
  }

  /** Cubic voxels, stored towards the right, the front and the top. */
  static Grid grid(double step, int... shape) {
    return new Grid(
        shape, new double[][] {{step, 0, 0, -90}, {0, step, 0, -126}, {0, 0, step, -72}});
  }

  /** The points of a full two-dimensional grid. */
  static Points plane(int across, int up, double upStep) {
    return Points.of(
        Vectors.of(across * up, i -> Math.floorDiv(i, up)),
        Vectors.of(across * up, i -> i % up * upStep));
  }

  Made with(Option<?> option, String value) {
    options = options.with(option, value);
    return this;
  }

  Made readyMade(boolean withStatistic) {
    options = Options.DEFAULTS;
    who = null;
    signed = withStatistic;
    return this;
  }

  Findings findings() {
    int[] tested =
        IntStream.range(0, domain.size()).filter(i -> !Double.isNaN(statistics[i])).toArray();
    double[] t = Vectors.select(statistics, tested);
    Tile tile =
        Tile.of(Locations.of(domain, tested))
            .with(STATISTIC, i -> signed ? t[i] : Double.NaN)
            .with(AUXILIARY, i -> 0)
            .with(P, i -> Tails.normal(t[i]))
            .with(Q, i -> Math.abs(t[i]) > 3 ? 0.1 / Math.abs(t[i]) : 0.4)
            .with(DISCOVERY, i -> Math.abs(t[i]) > 3 ? 1 : 0)
            .with(PRIOR, i -> 1 - 1 / (1 + Math.abs(t[i])))
            .with(WEIGHT, i -> Math.abs(t[i]));
    if (who != null) {
      tile =
          tile.with(N_CASE, i -> 20)
              .with(N_CONTROL, i -> 18)
              .with(MEAN_CASE, i -> 10 + t[i] / 2)
              .with(MEAN_CONTROL, i -> 10)
              .with(DIFFERENCE, i -> t[i] / 2)
              .with(CASE_SQUARED_SE, i -> 0.125)
              .with(CONTROL_SQUARED_SE, i -> 0.125)
              .with(EFFECT_SIZE, i -> t[i] / 4);
    }
    return new Findings(summary(t), domain, tile, anatomy, List.of());
  }

  String page() {
    Findings findings = findings();
    return Page.of(findings, Clusters.of(findings), "", false);
  }

  private Summary summary(double[] t) {
    long up = Arrays.stream(t).filter(value -> value > 3).count();
    long down = Arrays.stream(t).filter(value -> value < -3).count();
    Procedure method = Procedures.chosen(options).get(0);
    int shuffles = who == null ? 0 : method.shuffles(options).wanted();
    MadeCohort sample = MadeCohort.draw(MadeCohort.plane(4, 4), 4, 4, 3, 1);
    Model design =
        options.isOn(Option.PAIRED) ? Models.ofPairs(4) : Models.twoSample(sample.isCase());
    ProcedureReport report =
        method instanceof Calibrated
            ? new CalibratedReport(
                Map.of("h_s", 6.343732),
                Weighting.JOINT,
                new ProcedureReport.GlobalTest(up + down > 0 ? 0.005 : 0.4, shuffles),
                new Stability(0.05, List.of(), List.of(), new double[] {1}),
                options.value(Option.SEED),
                shuffles,
                0,
                true,
                design
                    .variance()
                    .description(
                        new Pooling(new VarianceSums(List.of(), Moments.NONE, Moments.NONE), 0)))
            : method
                .decide(
                    sample.problem(
                        design,
                        options
                            .with(Option.TAU, "0.82512")
                            .with(Option.SPATIAL_BANDWIDTH, "6.343732"),
                        0,
                        16,
                        1))
                .report();
    return new Summary(
        who == null
            ? Specification.readyMade(options)
            : Specification.of(options, List.of(), List.of()),
        who,
        t.length,
        Map.of(),
        signed ? up : 0,
        signed ? down : 0,
        false,
        report,
        List.of(new Summary.Compared(method.name(), up + down, List.of())),
        warnings,
        null);
  }

  static Participants participants(List<Covariate> covariates, Map<String, List<String>> leftOut) {
    return new Participants(
        IntStream.range(0, 38)
            .mapToObj(i -> new Participants.Member("s" + i, "", i < 20, Math.sin(i)))
            .toList(),
        38,
        false,
        covariates,
        leftOut,
        twoGroups("patient", "control"),
        1,
        ScanSteps.NONE);
  }

  private static Hypothesis twoGroups(String cases, String controls) {
    boolean[] isCase = new boolean[38];
    Arrays.fill(isCase, 0, 20, true);
    return new Hypothesis(
        Hypothesis.Kind.TWO_GROUPS,
        List.of(),
        "group",
        Models.twoSample(isCase),
        List.of(),
        0,
        new Covariate("group", Covariate.Kind.NUMERIC, new double[38], List.of()),
        new Hypothesis.Wording(cases + " − " + controls, "", "", "", "", "difference", ""),
        "",
        0,
        Partial.NONE,
        new EffectSize(EffectSize.Kind.D_OF_GROUPS, 38, 2, 20));
  }
}

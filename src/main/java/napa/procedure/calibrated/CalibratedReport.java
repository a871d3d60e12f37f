package napa.procedure.calibrated;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import napa.options.Names;
import napa.options.Options;
import napa.procedure.ProcedureReport;
import napa.procedure.Stability;
import napa.procedure.TestProblem;
import napa.procedure.VarianceCheck;
import org.apache.commons.math3.stat.StatUtils;

/** What a run of {@code calibrated} chose, and how a paper should describe it. */
public record CalibratedReport(
    Map<String, Object> parameters,
    Weighting kept,
    GlobalTest test,
    Stability settling,
    long seed,
    int leastShuffles,
    int draws,
    boolean auxiliaryUsed,
    String score)
    implements ProcedureReport {

  static ProcedureReport of(
      TestProblem problem, Weigher weigher, VarianceCheck check, Verdict verdict) {
    Threshold.Choice kept = verdict.choice();
    boolean hasAuxiliary = Weigher.usesAuxiliary(problem.domain());
    int shuffles = verdict.shuffles();
    Scale scale = weigher.kernels().scale();
    Map<String, Object> parameters =
        Map.of(
            "distance",
            scale.alongMesh() ? "mesh" : "straight",
            "revision",
            Options.REVISION,
            "h_s",
            scale.bandwidth(),
            "kernel",
            weigher.kernels().binned() && problem.domain().isSpatial() ? "fast" : "exact",
            "permutations",
            shuffles,
            "null_mass",
            StatUtils.sum(kept.masses()),
            "auxiliary",
            check.auxiliaryFollowsZ() || !hasAuxiliary ? "unused" : "used",
            "global_test",
            verdict.draws() > 0 ? "shuffles and draws" : "shuffles",
            "sigma",
            weigher.sigmas().local(),
            "spacing",
            scale.spacing());
    return new CalibratedReport(
        parameters,
        kept.weighting(),
        new GlobalTest(verdict.globalP(), shuffles),
        verdict.stability(),
        problem.shuffles().seed(),
        problem.scoreMaps().shuffles(),
        verdict.draws(),
        !check.auxiliaryFollowsZ() || !hasAuxiliary,
        problem.scoreMaps().description().orElse(""));
  }

  @Override
  public List<String> methods(Terms terms) {
    String method =
        "We used its method “calibrated” (revision %d), which is not the published NAPA procedure (Ma, Xia and Li 2025) but a modification of it."
            .formatted(Options.REVISION);
    String weighted =
        "It weights each p-value by the evidence at related locations" + tuning(terms);
    if (test.shuffles() == 0) {
      return List.of(
          method,
          weighted + ".",
          "No labels were shuffled, so the error rate rests on the assumption that noise is independent between locations.");
    }
    return List.of(
        method,
        "%s, and checks the number of false discoveries against %s %s (seed %d)%s."
            .formatted(
                weighted,
                terms.inGeneral() ? "at least " + leastShuffles : test.shuffles(),
                terms.relabellings(),
                seed,
                draws > 0 && !terms.inGeneral()
                    ? " and %s resamples that kept the unequal variances"
                        .formatted(draws == test.shuffles() ? "as many" : draws)
                    : ""),
        "Where effects exist, its control of the rate is supported by simulation, not by proof.");
  }

  @Override
  public String weights() {
    String how =
        test.shuffles() == 0
            ? "Without shuffles, the %s weighting is the only one. ".formatted(Names.of(kept))
            : "The %s weighting was kept, as no other gave more discoveries. "
                .formatted(Names.of(kept));
    return how
        + "I"
        + kept.meaning().substring(1)
        + "."
        + (auxiliaryUsed
            ? ""
            : " The auxiliary statistic was left out, since it would have followed the test.");
  }

  @Override
  public Optional<GlobalTest> globalTest() {
    return Optional.of(test).filter(made -> made.shuffles() > 0);
  }

  @Override
  public Optional<Stability> stability() {
    return globalTest().map(made -> settling);
  }

  @Override
  public Optional<String> weighting() {
    return Optional.of(Names.of(kept));
  }

  @Override
  public Optional<String> scoring() {
    return Optional.of(score).filter(text -> !text.isEmpty());
  }

  @Override
  public boolean holdsInEachDirection() {
    return true;
  }

  @Override
  public boolean usesAuxiliary() {
    return true;
  }
}

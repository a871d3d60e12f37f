package napa.procedure.calibrated;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import napa.math.Numerals;
import napa.options.Names;
import napa.options.Options;
import napa.procedure.ProcedureReport;
import napa.procedure.TestProblem;
import napa.procedure.VarianceCheck;

/** What a run of {@code calibrated} chose, and how a paper should describe it. */
public record CalibratedReport(
    Map<String, Object> parameters,
    Weighting kept,
    GlobalTest test,
    long seed,
    boolean drawn,
    boolean auxiliaryUsed,
    String score)
    implements ProcedureReport {
  record Kept(Weighting weighting, double mass) implements Serializable {}

  static ProcedureReport of(
      TestProblem problem,
      Weigher weigher,
      VarianceCheck check,
      Kept kept,
      double globalP,
      boolean drawn) {
    int shuffles = problem.scoreMaps().shuffles();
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
            weigher.kernels().binned() ? "fast" : "exact",
            "permutations",
            shuffles,
            "null_mass",
            kept.mass,
            "auxiliary",
            check.auxiliaryFollowsZ() ? "unused" : "used",
            "global_test",
            drawn ? "shuffles and draws" : "shuffles",
            "sigma",
            weigher.sigmas().local(),
            "spacing",
            scale.spacing());
    return new CalibratedReport(
        parameters,
        kept.weighting,
        new GlobalTest(globalP, shuffles),
        problem.shuffles().seed(),
        drawn,
        !check.auxiliaryFollowsZ(),
        problem.scoreMaps().description().orElse(""));
  }

  @Override
  public List<String> methods(Terms terms) {
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "We used its method “calibrated” (revision %d), which is not the published NAPA procedure (Ma, Xia and Li) but the program's own modification of it: p-values are weighted by the odds of an effect, estimated from location and an auxiliary statistic%s%s."
            .formatted(
                Options.REVISION,
                tuning(terms),
                terms.signed() ? ", with the two directions weighted apart" : ""));
    if (test.shuffles() == 0) {
      sentences.add(
          "No labels were shuffled, so the error rate rests on the assumption that noise is independent between locations.");
    } else {
      sentences.add(
          "The estimated number of false discoveries was checked against %s %s (seed %d), and of the candidate weightings the one with the most discoveries was kept (“%s”: %s)."
              .formatted(
                  test.shuffles(), terms.relabellings(), seed, Names.of(kept), kept.meaning()));
      sentences.add(
          "Discoveries also required a global permutation test of no difference anywhere%s to pass at the same level (p = %s)."
              .formatted(
                  drawn ? ", and a second resampling test that kept the unequal variances," : "",
                  Numerals.probability(test.p())));
      sentences.add(
          "Where differences exist, this method's control of the false discovery rate is supported by simulation, not by proof.");
    }
    if (!auxiliaryUsed) {
      sentences.add(
          "As skew or unequal variances tied it to the test, the auxiliary statistic was left out of the weights.");
    }
    return sentences;
  }

  @Override
  public String weights() {
    String how =
        test.shuffles() == 0
            ? "Without shuffles, the joint weighting is the only one. "
            : "The %s weighting was kept, as no other gave more discoveries. "
                .formatted(Names.of(kept));
    return how + "I" + kept.meaning().substring(1) + ".";
  }

  @Override
  public Optional<GlobalTest> globalTest() {
    return Optional.of(test).filter(made -> made.shuffles() > 0);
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

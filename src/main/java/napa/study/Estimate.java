package napa.study;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import napa.math.Moments;
import org.apache.commons.math3.distribution.BetaDistribution;

/**
 * One method in one scenario, over all replicates.
 *
 * @param increasesFdr among the increases alone, where a wrong sign is false too; of no replicates
 *     if the test has no direction
 * @param power over the replicates that have any signal
 * @param withFindings how many replicates had a discovery
 */
public record Estimate(
    String scenario,
    String method,
    Moments fdr,
    Moments increasesFdr,
    Moments decreasesFdr,
    Moments power,
    Moments discoveries,
    int withFindings) {

  static List<Estimate> of(String scenario, List<Scorecard> scores) {
    Map<String, List<Scorecard>> byMethod =
        scores.stream()
            .collect(
                Collectors.groupingBy(Scorecard::method, LinkedHashMap::new, Collectors.toList()));
    return byMethod.entrySet().stream()
        .map(method -> of(scenario, method.getKey(), method.getValue()))
        .toList();
  }

  private static Estimate of(String scenario, String method, List<Scorecard> scores) {
    return new Estimate(
        scenario,
        method,
        Moments.of(scores.stream().mapToDouble(Scorecard::falseShare).toArray()),
        fdrAmong(scores, Scorecard::increases),
        fdrAmong(scores, Scorecard::decreases),
        Moments.of(
            scores.stream()
                .filter(s -> s.signals() > 0)
                .mapToDouble(s -> (double) s.correct() / s.signals())
                .toArray()),
        Moments.of(scores.stream().mapToDouble(Scorecard::found).toArray()),
        (int) scores.stream().filter(score -> score.found() > 0).count());
  }

  private static Moments fdrAmong(
      List<Scorecard> scores, Function<Scorecard, Scorecard.Claims> direction) {
    return Moments.of(
        scores.stream()
            .filter(Scorecard::signed)
            .map(direction)
            .mapToDouble(Scorecard.Claims::falseShare)
            .toArray());
  }

  public int replicates() {
    return (int) fdr.count();
  }

  /** Clopper and Pearson's 95% interval for the chance of any discovery. */
  public double[] findingsInterval() {
    int without = replicates() - withFindings;
    return new double[] {
      withFindings == 0
          ? 0
          : new BetaDistribution(withFindings, without + 1).inverseCumulativeProbability(0.025),
      without == 0
          ? 1
          : new BetaDistribution(withFindings + 1, without).inverseCumulativeProbability(0.975)
    };
  }
}

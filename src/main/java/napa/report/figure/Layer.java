package napa.report.figure;

import static napa.shard.Column.DISCOVERY;
import static napa.shard.Column.P;
import static napa.shard.Column.PRIOR;
import static napa.shard.Column.STATISTIC;
import static napa.shard.Column.WEIGHT;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.options.Option;
import napa.report.findings.Findings;
import napa.report.text.Words;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A value for each tested location, and how to colour it.
 *
 * @param isEvidence whether it is the test's result, on which the discoveries are marked
 */
public record Layer(
    String title, double[] values, Colours colours, String low, String high, boolean isEvidence) {
  private static final double LEAST_LIMIT = 4;
  private static final double LEAST_LOG_WEIGHT = -6;
  private static final double LARGEST_STATISTIC = 1e12;

  /** The statistic, or −log p where there is none. A few extreme values do not set the scale. */
  public static Layer evidence(Findings findings) {
    Words words = new Words(findings);
    double[] statistic = findings.tested().get(STATISTIC);
    double[] p = findings.tested().get(P);
    boolean signed = findings.isSigned();
    Range finite = new Range(-LARGEST_STATISTIC, LARGEST_STATISTIC);
    double[] values =
        Vectors.of(
            p.length,
            i ->
                findings.hasStatistic()
                    ? finite.clamp(statistic[i])
                    : -Math.log10(Math.max(p[i], 1e-300)));
    double[] found = findings.tested().get(DISCOVERY);
    boolean any = Arrays.stream(found).anyMatch(one -> one == 1);
    double[] sizes =
        IntStream.range(0, p.length)
            .filter(i -> !any || found[i] == 1)
            .mapToDouble(i -> Math.abs(values[i]))
            .toArray();
    Arrays.sort(sizes);
    double large = sizes[sizes.length - 1 - sizes.length / 200];
    // A ready-made statistic may be on any scale, such as that of a correlation.
    double limit =
        findings.hasSubjects() || !signed || large == 0
            ? Math.max(LEAST_LIMIT, Math.ceil(large))
            : large;
    List<Double> ends =
        findings.summary().options().get(Option.COLOUR_RANGE).orElse(List.of(0.0, limit));
    return signed
        ? new Layer(
            words.statistic(),
            values,
            Colours.diverging(ends.get(1)).from(ends.get(0)),
            words.direction(false),
            words.direction(true),
            true)
        : new Layer(
            words.statistic(),
            values,
            Colours.sequential(new Range(ends.get(0), ends.get(1))),
            "",
            "",
            true);
  }

  public static Layer weight(Findings findings) {
    double[] weights = findings.tested().get(WEIGHT);
    double mean = StatUtils.mean(weights);
    double[] logs =
        Vectors.of(weights.length, i -> Math.max(LEAST_LOG_WEIGHT, Math.log10(weights[i] / mean)));
    return new Layer(
        "log₁₀ of weight over mean",
        logs,
        Colours.sequential(Range.of(logs)),
        "below the mean",
        "above the mean",
        false);
  }

  public static Layer prior(Findings findings) {
    double[] priors = findings.tested().get(PRIOR);
    Range range = Range.of(priors, new double[] {0});
    return new Layer("prior", priors, Colours.sequential(range), "", "", false);
  }

  /** The same for drawing over a dark image. */
  Layer glowing() {
    Range range = colours.range();
    Colours bright =
        range.low() < 0
            ? Colours.glowing(range.high()).from(colours.inner())
            : Colours.glowing(range);
    return new Layer(title, values, bright, low, high, isEvidence);
  }

  void key(Svg svg, double top) {
    colours.bar(svg, top, title, Svg.shorten(low, 46), Svg.shorten(high, 46));
  }

  /** Where locations overlap, that with the highest priority is seen: a discovery, if any. */
  double[] priorities(Findings findings) {
    if (!isEvidence) {
      return values;
    }
    double[] found = findings.tested().get(DISCOVERY);
    return Vectors.of(
        values.length, i -> found[i] == 1 ? Math.abs(values[i]) : -1 / (1 + Math.abs(values[i])));
  }
}

package napa.report.findings;

import static napa.shard.Column.DISCOVERY;
import static napa.shard.Column.P;

import java.util.stream.IntStream;
import napa.math.Tails;
import napa.math.Vectors;
import napa.options.Alternative;
import napa.options.Option;
import napa.options.Options;
import napa.shard.Column;
import napa.shard.Steps;
import napa.shard.Tile;

/** The discoveries, set against those of Benjamini and Hochberg's rule on the ordinary test's p. */
public record Gain(int shared, int gained, int lost) {

  public static Gain of(Findings findings) {
    double alpha = findings.summary().levelIfSelected();
    double[] p = ordinaryP(findings);
    double[] found = findings.tested().get(DISCOVERY);
    Steps steps = Steps.of(p, x -> p.length * x);
    int plain = Vectors.countAtMost(steps.q(), alpha);
    double threshold = steps.threshold(alpha);
    int shared =
        (int) IntStream.range(0, p.length).filter(i -> found[i] == 1 && p[i] <= threshold).count();
    return new Gain(shared, (int) findings.summary().discoveries() - shared, plain - shared);
  }

  public int plain() {
    return shared + lost;
  }

  /** What a reader's own t-test or F-test would give. Those above α need not be exact. */
  private static double[] ordinaryP(Findings findings) {
    Tile tile = findings.tested();
    if (!tile.has(Column.DF)) {
      return tile.get(tile.has(Column.P_OF_F) ? Column.P_OF_F : P);
    }
    Options options = findings.summary().options();
    Alternative alternative = options.value(Option.ALTERNATIVE);
    double least = options.value(Option.MIN_EFFECT);
    double hopeless = Tails.normalScore(Math.min(1, 2 * options.value(Option.ALPHA)));
    double[] estimate = tile.get(Column.ESTIMATE);
    double[] error = tile.get(Column.STANDARD_ERROR);
    double[] df = tile.get(Column.DF);
    return Vectors.of(
        tile.size(),
        i -> {
          double t = (Math.abs(estimate[i]) - least) / error[i];
          return t <= hopeless ? 1 : alternative.sided(Tails.student(t, df[i]), estimate[i]);
        });
  }
}

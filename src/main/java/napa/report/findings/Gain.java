package napa.report.findings;

import static napa.shard.Column.DISCOVERY;
import static napa.shard.Column.P;

import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.options.Option;
import napa.shard.Steps;

/** The discoveries, set against those of Benjamini and Hochberg's rule on the same p-values. */
public record Gain(int shared, int gained, int lost) {

  public static Gain of(Findings findings) {
    double alpha = findings.summary().options().value(Option.ALPHA);
    double[] p = findings.tested().get(P);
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
}

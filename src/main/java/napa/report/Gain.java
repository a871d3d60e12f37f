package napa.report;

import static napa.stage.Column.DISCOVERY;
import static napa.stage.Column.P;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The discoveries, set against those of Benjamini and Hochberg's rule on the same p-values. */
record Gain(int shared, int gained, int lost) {

  static Gain of(Findings findings) {
    double alpha = findings.summary().options().alpha();
    double[] p = findings.tested().get(P);
    double[] found = findings.tested().get(DISCOVERY);
    double[] small = Arrays.stream(p).filter(value -> value <= alpha).sorted().toArray();
    int plain = small.length;
    while (plain > 0 && p.length * small[plain - 1] / plain > alpha) {
      plain--;
    }
    double threshold = plain == 0 ? -1 : small[plain - 1];
    int shared =
        (int) IntStream.range(0, p.length).filter(i -> found[i] == 1 && p[i] <= threshold).count();
    return new Gain(shared, (int) findings.summary().discoveries() - shared, plain - shared);
  }

  int plain() {
    return shared + lost;
  }
}

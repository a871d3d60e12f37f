package napa.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.math.Tails;
import napa.math.Vectors;

/** An F and its upper tail. */
record FTest(double f, double p) {
  /** Welch's test of three or more groups, at each location. */
  static List<FTest> welch(List<GroupMoments> groups) {
    return IntStream.range(0, groups.get(0).count().length)
        .mapToObj(i -> welch(groups, i))
        .toList();
  }

  private static FTest welch(List<GroupMoments> groups, int i) {
    int k = groups.size();
    double[] errors = Vectors.of(k, j -> groups.get(j).error(i));
    // A group without any spread fixes the common mean, which a huge weight does too.
    double least = 1e-24 * Arrays.stream(errors).sum();
    double[] weights = Vectors.of(k, j -> 1 / Math.max(least, errors[j]));
    double total = Arrays.stream(weights).sum();
    double origin = groups.get(Vectors.order(weights)[k - 1]).mean()[i];
    double[] means = Vectors.of(k, j -> groups.get(j).mean()[i] - origin);
    double mean = Vectors.dot(weights, means) / total;
    double between =
        Vectors.dot(weights, Vectors.of(k, j -> Math.pow(means[j] - mean, 2))) / (k - 1);
    double noise =
        IntStream.range(0, k)
                .mapToDouble(
                    j -> Math.pow(1 - weights[j] / total, 2) / (groups.get(j).count()[i] - 1))
                .sum()
            / (k * k - 1);
    double f = between / (1 + 2 * (k - 2) * noise);
    return new FTest(f, Tails.fisher(f, k - 1, 1 / (3 * noise)));
  }
}

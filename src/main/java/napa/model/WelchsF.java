package napa.model;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import napa.math.Groups;
import napa.math.Moments;
import napa.math.Tails;
import napa.math.Vectors;

/** Welch's test of three or more groups, each given by its rows. */
record WelchsF(Collection<int[]> groups) {
  record Result(double f, double p) {}

  /** For a model that is nothing but the indicators of some groups, among some of its rows. */
  static Optional<WelchsF> of(Regression design, int[] rows) {
    List<double[]> tested = design.tested();
    boolean indicators =
        tested.size() > 1
            && design.nuisance().isEmpty()
            && Arrays.stream(rows)
                .allMatch(
                    row ->
                        tested.stream().allMatch(column -> column[row] == 0 || column[row] == 1)
                            && tested.stream().mapToDouble(column -> column[row]).sum() <= 1);
    return indicators
        ? Optional.of(
            new WelchsF(
                Groups.of(
                        IntStream.range(0, rows.length).toArray(),
                        r ->
                            IntStream.range(0, tested.size())
                                .filter(s -> tested.get(s)[rows[r]] == 1)
                                .findFirst()
                                .orElse(-1))
                    .values()))
        : Optional.empty();
  }

  Result test(double[] values) {
    List<Moments> parts =
        groups.stream().map(rows -> Moments.of(Vectors.select(values, rows))).toList();
    int k = parts.size();
    // A group without any spread fixes the common mean, which a huge weight does too.
    double least = 1e-12 * Moments.merged(parts).standardError();
    double[] weights =
        Vectors.of(k, j -> Math.pow(Math.max(least, parts.get(j).standardError()), -2));
    double total = Arrays.stream(weights).sum();
    double origin = parts.get(Vectors.order(weights)[k - 1]).mean();
    double mean = Vectors.dot(weights, Vectors.of(k, j -> parts.get(j).mean() - origin)) / total;
    double between =
        Vectors.dot(weights, Vectors.of(k, j -> Math.pow(parts.get(j).mean() - origin - mean, 2)))
            / (k - 1);
    double noise =
        IntStream.range(0, k)
                .mapToDouble(
                    j -> Math.pow(1 - weights[j] / total, 2) / (parts.get(j).count() - 1.0))
                .sum()
            / (k * k - 1);
    double f = between / (1 + 2 * (k - 2) * noise);
    return new Result(f, Tails.fisher(f, k - 1, 1 / (3 * noise)));
  }
}

package napa.model;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import napa.math.Moments;

/** What one labelling's fit shows over many locations. Those of parts add up. */
public record VarianceSums(List<Moments> ratios, Moments meanCovariance, Moments skewness)
    implements Serializable {
  public static VarianceSums of(Variance variance, Fit fit) {
    return new VarianceSums(
        variance.ratios(fit).stream().map(Moments::ofFinite).toList(),
        Moments.ofFinite(fit.meanCovariance()),
        Moments.ofFinite(fit.skewness()));
  }

  public VarianceSums plus(VarianceSums other) {
    return new VarianceSums(
        IntStream.range(0, ratios.size())
            .mapToObj(k -> ratios.get(k).merge(other.ratios.get(k)))
            .toList(),
        meanCovariance.merge(other.meanCovariance),
        skewness.merge(other.skewness));
  }
}

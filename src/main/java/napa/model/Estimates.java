package napa.model;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import napa.math.Tails;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;

/** What the results say of each location: the ordinary estimate and test, with nothing pooled. */
final class Estimates {
  private final Model model;
  private final ObservedFits strip;
  private final Fit fit;

  private Estimates(Model model, ObservedFits strip) {
    this.model = model;
    this.strip = strip;
    this.fit = Fit.of(strip.fits(), model.tested().size());
  }

  static Observed of(Model model, ObservedFits strip) {
    Estimates estimates = new Estimates(model, strip);
    Tile level =
        Tile.of(strip.block().sites())
            .with(Column.N, estimates.each(own -> own.level().rows()))
            .with(Column.MEAN, estimates.each(own -> own.level().mean()));
    Tile tests = model.isSigned() ? estimates.withT(level) : estimates.withF(level);
    return new Observed(
        tests, estimates.fit, estimates.each(own -> own.level().spread()), strip.untested());
  }

  private Tile withT(Tile tile) {
    double[] t = each(own -> own.effects()[0] / Math.sqrt(own.covariance()[0]));
    return tile.with(Column.ESTIMATE, each(own -> own.effects()[0] / own.length()))
        .with(Column.STANDARD_ERROR, each(own -> Math.sqrt(own.covariance()[0]) / own.length()))
        .with(Column.EFFECT_SIZE, each(this::effectSize))
        .with(
            Column.SCALE_OF_T,
            each(
                own ->
                    model.isOfMean()
                        ? own.standardisedError()
                        : Math.sqrt(own.covariance()[0] / own.squares())))
        .with(Column.UNITS, each(own -> own.level().units()))
        .with(Column.DF, i -> fit.freedom(i).df())
        .with(Column.STATISTIC, t)
        .with(Column.P, i -> Tails.student(t[i], fit.freedom(i).df()));
  }

  /** Cohen's d for a mean, and otherwise the partial correlation. */
  private double effectSize(LocationFit own) {
    double effect = own.effects()[0];
    return model.isOfMean()
        ? own.standardised()
        : effect / Math.sqrt(effect * effect + own.squares());
  }

  /** An F has no direction. It is given as a z of which only the upper tail counts. */
  private Tile withF(Tile tile) {
    int q = model.tested().size();
    List<FTest> tests =
        model.isOneWay()
            ? FTest.welch(GroupMoments.byCell(strip.block().values(), model.contrast().cells()))
            : IntStream.range(0, strip.size())
                .mapToObj(
                    i ->
                        new FTest(
                            model.isWithinUnits() || model.isOfMean()
                                ? fit.hotelling(i)
                                : PackedSymmetric.wald(
                                    strip.fits().get(i).effects(),
                                    strip.fits().get(i).covariance()),
                            Tails.fisher(fit.hotelling(i), q, fit.freedom(i).df())))
                .toList();
    double[] p = Vectors.of(tests.size(), i -> tests.get(i).p());
    double[] twoSided =
        Vectors.of(p.length, i -> Math.max(Double.MIN_NORMAL, 2 * Math.min(p[i], 1 - p[i])));
    return tile.with(Column.ESTIMATE, i -> Double.NaN)
        .with(Column.STANDARD_ERROR, i -> Double.NaN)
        .with(Column.EFFECT_SIZE, each(own -> own.explained() / (own.explained() + own.squares())))
        .with(Column.STATISTIC, i -> tests.get(i).f())
        .with(Column.Z, i -> Math.copySign(Tails.normalScore(twoSided[i]), 0.5 - p[i]))
        .with(Column.P_OF_F, p)
        .with(Column.P, twoSided);
  }

  private double[] each(ToDoubleFunction<LocationFit> part) {
    return Fit.each(strip.fits(), part);
  }
}

package napa.model;

import java.util.List;
import napa.math.Vectors;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Whether the units' means say nearly all that their rows do about the tested columns. With unequal
 * follow-up they do not: only the visits can tell the effect of time from that of the group.
 *
 * <p>The information is the squared length of a tested column, once it is whitened and the other
 * columns are taken out of it. The means must keep most of it, in every direction.
 */
final class UnitMeans {
  private static final double LEAST_SHARE = 0.8;

  private UnitMeans() {}

  static boolean suffice(ModelMatrix matrix, Contrast.Partition parts) {
    Units units = matrix.units();
    if (!areConstant(units, parts.tested())) {
      return false;
    }
    if (matrix.hasWholeUnitsInStrata() && areConstant(units, parts.nuisance())) {
      return true;
    }
    // Whitened rows keep 1 − ω of the variance, and whitened means all of it.
    double scale = 1 - units.workingCorrelation();
    RealMatrix ofRows = information(matrix, parts, false);
    RealMatrix ofMeans = information(matrix, parts, true).scalarMultiply(scale);
    var surplus = new EigenDecomposition(ofMeans.subtract(ofRows.scalarMultiply(LEAST_SHARE)));
    return StatUtils.min(surplus.getRealEigenvalues()) > 0;
  }

  private static boolean areConstant(Units units, List<Regressor> columns) {
    return columns.stream().allMatch(column -> units.isConstantWithin(column.values()));
  }

  private static RealMatrix information(
      ModelMatrix matrix, Contrast.Partition parts, boolean collapses) {
    var whitening =
        new Whitening(matrix.units(), Vectors.indices(matrix.strata().length), collapses);
    var basis = new Basis(whitening, new int[0]);
    parts.nuisance().forEach(basis::extend);
    matrix.strataAsColumns().forEach(basis::extend);
    List<double[]> rests =
        parts.tested().stream().map(column -> whitening.apply(column.values().clone())).toList();
    rests.forEach(rest -> basis.removeFit(rest, basis.columns.size()));
    return MatrixUtils.createRealMatrix(
        rests.stream()
            .map(one -> Vectors.of(rests.size(), k -> Vectors.dot(one, rests.get(k))))
            .toArray(double[][]::new));
  }
}

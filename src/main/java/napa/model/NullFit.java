package napa.model;

/** A model without its tested columns, among the rows that have a value. */
final class NullFit {
  final Whitening whitening;

  /** Its first columns are these. {@link LeastSquares} adds the tested ones. */
  final Basis basis;

  final int columns;

  NullFit(Model model, Units units, int[] rows) {
    whitening = new Whitening(units, rows, model.collapses());
    basis = new Basis(whitening, model.absorbedStrata());
    model.nuisance().forEach(basis::extend);
    columns = basis.columns.size();
  }

  /** Whitened. It takes a value for each row that has one. */
  double[] residuals(double[] values) {
    double[] residuals = whitening.apply(basis.shifted(values));
    basis.removeFit(residuals, columns);
    return residuals;
  }
}

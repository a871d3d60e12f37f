package napa.model;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.math.Groups;
import napa.math.Vectors;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/**
 * A contrast in a model matrix. Its variance and what may be relabelled follow from those two
 * alone, and not from how they were written, so one question gets one answer.
 */
public final class Model implements Design {
  private final ModelMatrix matrix;
  private final Contrast contrast;
  private final List<Regressor> tested;
  private final List<Regressor> nuisance;
  private final int[] absorbedStrata;
  private final boolean ofMean;
  private final boolean collapses;
  private final boolean jackknifes;
  private final boolean flips;
  private transient volatile @Nullable LeastSquares whole;

  public Model(ModelMatrix matrix, Contrast contrast) {
    Contrast.Partition parts = contrast.partition(matrix.columns());
    Regressor intercept = Regressor.intercept(matrix.strata().length);
    Units units = matrix.units();
    this.matrix = matrix;
    this.contrast = contrast;
    tested = parts.tested();
    ofMean = !ModelMatrix.spans(parts.nuisance(), intercept);
    collapses = UnitMeans.suffice(matrix, parts);
    jackknifes = units.areCarriedByFew();
    flips = ofMean || !collapses || jackknifes;
    // Columns that make an intercept only up to their rounding are fitted as they were given.
    boolean hasIntercept =
        NumberUtils.max(matrix.strata()) > 0
            || ModelMatrix.spans(
                parts.nuisance().stream().map(x -> new Regressor(x.name(), x.values())).toList(),
                intercept);
    boolean absorbsStrata = !flips && matrix.hasWholeUnitsInStrata();
    absorbedStrata =
        flips() || !hasIntercept ? new int[0] : absorbsStrata ? matrix.strata() : new int[rows()];
    nuisance =
        absorbsStrata
            ? parts.nuisance()
            : Stream.concat(parts.nuisance().stream(), matrix.strataAsColumns().stream()).toList();
  }

  /** Every location takes the variance and the labellings that were chosen for the whole map. */
  private Model(Model whole, ModelMatrix own) {
    Contrast.Partition parts = whole.contrast.partition(own.columns());
    matrix = own;
    contrast = whole.contrast;
    tested = parts.tested();
    nuisance =
        ListUtils.union(
            parts.nuisance(),
            whole.nuisance.subList(parts.nuisance().size(), whole.nuisance.size()));
    absorbedStrata = whole.absorbedStrata;
    ofMean = whole.ofMean;
    collapses = whole.collapses;
    jackknifes = whole.jackknifes;
    flips = whole.flips;
  }

  public Model with(Units units) {
    return new Model(
        new ModelMatrix(matrix.columns(), matrix.strata(), units, matrix.images()), contrast);
  }

  public boolean hasImages() {
    return !matrix.images().isEmpty();
  }

  /** That of one location, which differs only if an image is among the columns. */
  Model at(Block block, int position) {
    return hasImages() ? new Model(this, matrix.at(block, position)) : this;
  }

  public Model weighted(double[] byRow) {
    return with(units().weighted(byRow));
  }

  /** Where each unit has a column of its own, taking out its mean does the same for far less. */
  public Model withUnitsAbsorbed() {
    int[] ofRow = units().ofRow();
    Stream<Regressor> indicators =
        IntStream.range(0, units().count())
            .mapToObj(
                g -> new Regressor("", Vectors.of(ofRow.length, row -> ofRow[row] == g ? 1 : 0)));
    boolean spanned =
        isWithinUnits()
            && nuisance.size() >= units().count()
            && ModelMatrix.spans(nuisance, rows(), indicators);
    return spanned ? withUnitIntercepts() : this;
  }

  /** Gives each unit an intercept of its own, so that only differences within units count. */
  public Model withUnitIntercepts() {
    return with(new Units(units().ofRow(), 1, units().noise()));
  }

  public ModelMatrix matrix() {
    return matrix;
  }

  public Contrast contrast() {
    return contrast;
  }

  public List<Regressor> tested() {
    return tested;
  }

  public Units units() {
    return matrix.units();
  }

  public int rows() {
    return matrix.strata().length;
  }

  public List<Regressor> nuisance() {
    return nuisance;
  }

  int[] absorbedStrata() {
    return absorbedStrata;
  }

  @Override
  public boolean isSigned() {
    return tested.size() == 1;
  }

  /** Whether the test is about the values' level, which a permutation would leave as it is. */
  public boolean isOfMean() {
    return ofMean;
  }

  /** Whether it is about the level of some rows, such as one group's, and not of all alike. */
  public boolean isOfSomeRowsMean() {
    int[] cells = contrast.cells();
    return ofMean && IntStream.of(cells).anyMatch(cell -> cell != cells[0]);
  }

  /** Whether each unit becomes one row, since its mean says nearly all that its rows do. */
  public boolean collapses() {
    return collapses;
  }

  /** Whether an effect other than the mean is fitted to the rows within the units. */
  public boolean isWithinUnits() {
    return !collapses && !ofMean;
  }

  /** Whether the units' signs are flipped. Otherwise the units are permuted. */
  public boolean flips() {
    return flips;
  }

  /** Whether so few units carry the weights that the error must not trust them. */
  public boolean jackknifes() {
    return jackknifes;
  }

  /** Those of the error, where nothing is missing. */
  public double degreesOfFreedom() {
    return whole().freedom.df();
  }

  /** Whether the other columns leave something from which to estimate the tested ones. */
  public boolean isEstimable() {
    return !tested.isEmpty() && whole().isEstimable();
  }

  /** Whether anything but the mean is adjusted for. */
  public boolean isAdjusted() {
    return whole().basis.rank() > tested.size() + (ofMean || units().correlation() == 1 ? 0 : 1);
  }

  /** Whether these are two independent groups and nothing else, as the paper assumes. */
  public boolean isPlainGroups() {
    return isSigned() && isOneWay();
  }

  /** Whether the cells are independent groups, and the test is of any difference among them. */
  public boolean isOneWay() {
    int[] cells = contrast.cells();
    return !flips()
        && units().arePlainRows()
        && absorbedStrata.length > 0
        && IntStream.of(cells).distinct().count() == tested.size() + 1
        && tested.stream().allMatch(column -> isConstantInCells(column.values()))
        && !isAdjusted();
  }

  /** What each whitened row is multiplied by in the last tested coefficient. */
  public double[] weights() {
    return whole().weights();
  }

  public Variance variance() {
    return flips()
        ? new UnitVariance(ofMean)
        : isSigned() ? new PooledT() : new PooledF(tested.size());
  }

  @Override
  public double labellings() {
    return exchangeability().labellings();
  }

  public Exchangeability exchangeability() {
    if (flips()) {
      return new SignFlips(units().count());
    }
    LeastSquares whole = whole();
    List<double[]> columns =
        matrix.columns().stream().map(x -> whole.whitening.apply(x.values().clone())).toList();
    return Permutations.of(whole.basis.strata, columns);
  }

  /** The shuffles, with the fastest fitter that suits the model. */
  public Relabelling relabelling(Shuffles shuffles) {
    int[][] labellings = exchangeability().shuffles(shuffles);
    if (flips()) {
      return new FlippedUnits(this, labellings);
    }
    return isPlainGroups()
        ? PermutedGroups.of(whole().sides, labellings)
        : new PermutedResiduals(this, labellings);
  }

  /**
   * Permutations of the whole model's residuals. They show how far equal variances can seem to
   * differ, where a strong effect would swamp the noise in those of the null model.
   */
  public Relabelling relabellingWithoutEffect(Shuffles shuffles) {
    return new PermutedResiduals(this, exchangeability().shuffles(shuffles)) {
      @Override
      UnaryOperator<double[]> residuals(LeastSquares fitter) {
        return fitter::residuals;
      }

      @Override
      UnaryOperator<double[]> residualsAmong(int[] rows) {
        return among(rows)::residuals;
      }
    };
  }

  @Override
  public Observed observe(Block strip, MissingDataRule missingRule) {
    return observe(strip, missingRule, false);
  }

  /** The same, and if asked with the counts and means of cell 1, the cases, and of cell 0. */
  Observed observe(Block block, MissingDataRule missingRule, boolean byGroup) {
    ObservedFits strip = ObservedFits.of(this, block, missingRule);
    Observed fitted = Estimates.of(this, strip);
    if (!byGroup && !isPlainGroups()) {
      return fitted;
    }
    GroupSummary groups = new GroupSummary(this, strip);
    return fitted.with(byGroup ? groups.addedTo(fitted) : groups.withMoments(fitted.tile()));
  }

  private boolean isConstantInCells(double[] column) {
    return Groups.of(Vectors.indices(rows()), row -> contrast.cells()[row]).values().stream()
        .allMatch(rows -> Vectors.distinct(Vectors.select(column, rows)).length == 1);
  }

  /** The fitter where nothing is missing. */
  LeastSquares whole() {
    LeastSquares known = whole;
    if (known == null) {
      known = new LeastSquares(this, Vectors.indices(rows()));
      whole = known;
    }
    return known;
  }

  /** The fitter of the rows that have a value. */
  LeastSquares among(int[] rows) {
    return rows.length == rows() ? whole() : new LeastSquares(this, rows);
  }
}

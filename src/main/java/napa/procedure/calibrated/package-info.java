/**
 * The default method. Its steps are numbered as in {@code docs/method.md}.
 *
 * <ol>
 *   <li>Score: a {@code Variance}. {@code VariancePrior} finds Ω and c, and {@code VarianceCheck}
 *       decides on draws.
 *   <li>Kernels: {@code Scale}, {@code Kernels} and {@code Knots}.
 *   <li>Rates: {@code HitRates}.
 *   <li>Weightings: {@code SpatialWeights}, {@code CloseEvidence} and {@code RegionEvidence}, or
 *       for edges {@code NodeWeights}.
 *   <li>Shuffles: {@code LevelCounter} and {@code Calibration}.
 *   <li>Threshold: {@code Threshold}.
 *   <li>Global test: {@code Calibration}.
 * </ol>
 */
package napa.procedure.calibrated;

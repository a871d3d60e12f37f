/**
 * The public API: {@link napa.Napa}, {@link napa.Cohort} and {@link napa.Result}, with {@link
 * napa.error.InputException} for bad input. All other packages are internal and may change.
 */
package napa;

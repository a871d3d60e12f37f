/** The default method. Its steps are numbered as in {@code docs/method.md}. */
package napa.procedure.calibrated;

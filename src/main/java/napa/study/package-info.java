/** Simulated cohorts, and estimates of error rate and power. */
package napa.study;

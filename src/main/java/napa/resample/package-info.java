/** The map of z under every labelling, by batch, and a statistic of each. */
package napa.resample;

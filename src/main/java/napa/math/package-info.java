/** Tails, moments and bandwidths, over primitive arrays. */
package napa.math;

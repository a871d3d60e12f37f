/** From subjects' values to each location's statistics, observed and relabelled. */
package napa.model;

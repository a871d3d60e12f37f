/** Drawings, and the figures of the page. */
package napa.report.figure;

/** A whole result in one task, with its clusters and regions. */
package napa.report.findings;

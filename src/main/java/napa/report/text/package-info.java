/** What a reader is told, in the labels of the user. */
package napa.report.text;

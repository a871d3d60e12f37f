/** The layouts of the files that programs read. */
package napa.report.files;

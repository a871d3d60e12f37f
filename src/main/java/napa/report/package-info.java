/** The files of a result: tables, maps, the summary and the page. */
package napa.report;

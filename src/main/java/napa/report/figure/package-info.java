/** Drawing in SVG, which needs neither fonts nor native libraries on the machine that draws. */
package napa.report.figure;

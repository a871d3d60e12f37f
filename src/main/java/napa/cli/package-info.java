/** Options in, summary out. */
package napa.cli;

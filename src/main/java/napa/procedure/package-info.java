/** The procedures that weight p-values and decide. */
package napa.procedure;

/** Procedures that hold the chance of any false discovery, by the largest of each shuffled map. */
package napa.procedure.familywise;

/** NAPA as its paper gives it, and the four procedures that it is compared with. */
package napa.procedure.published;

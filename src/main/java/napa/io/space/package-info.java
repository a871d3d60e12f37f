/** One codec for each kind of space. */
package napa.io.space;

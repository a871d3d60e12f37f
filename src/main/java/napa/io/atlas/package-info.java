/** Atlases and backgrounds: read from the user's files, and laid on the analysed grid. */
package napa.io.atlas;

/** Grids, tiles and the kernel sums over them. */
package napa.geometry;

/** Tiles of results, and the two ways in which they meet: the halo exchange and the sort. */
package napa.shard;

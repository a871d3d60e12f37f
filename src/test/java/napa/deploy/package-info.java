/** The packaged product, as separate processes: the launcher, clusters, notebooks and the docs. */
package napa.deploy;

/** Networks in files: matrices, lists of edges, and tables of nodes. */
package napa.io.network;

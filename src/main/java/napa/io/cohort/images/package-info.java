/** A cohort whose values lie in image files, which the executors open themselves. */
package napa.io.cohort.images;

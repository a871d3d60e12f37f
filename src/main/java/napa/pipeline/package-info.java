/** The analysis on Spark, from a cohort's records to decided locations. */
package napa.pipeline;

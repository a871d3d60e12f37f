/** Who is analysed, with which covariates, and whether their values look sound. */
package napa.subjects;

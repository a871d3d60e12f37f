/** The cohort store: a folder that keeps a growing cohort ready to analyse. See docs/store.md. */
package napa.io.store;

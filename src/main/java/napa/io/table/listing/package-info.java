/** Lists of subjects: the subjects file, ids, and patterns of files. */
package napa.io.table.listing;

/** Lists of subjects: the subjects file, ids, patterns of files, and what makes a scan. */
package napa.io.table.listing;

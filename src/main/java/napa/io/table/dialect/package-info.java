/** A table's text: encodings, separators, numbers and workbooks, read as rows of cells. */
package napa.io.table.dialect;

/** How the rows of a table hold values: long, wide, a column or a file for each subject. */
package napa.io.table.layout;

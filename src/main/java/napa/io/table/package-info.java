/** Tables as people save them: text in any ordinary dialect, Parquet, or a caller's Dataset. */
package napa.io.table;

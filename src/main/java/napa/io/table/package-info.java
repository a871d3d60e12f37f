/**
 * Tables as people save them: text in any ordinary dialect, Parquet, or a caller's Dataset.
 *
 * <p>Records that tasks exchange name Java's serializer, because a caller's session may use Kryo,
 * which cannot build a record.
 */
package napa.io.table;

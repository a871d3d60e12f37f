package napa.io.store;

import java.io.Serializable;

/**
 * A file that never changes once it is written.
 *
 * @param name relative to the store's folder of batches
 */
record StoredFile(String name, long checksum) implements Serializable {}

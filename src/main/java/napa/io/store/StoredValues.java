package napa.io.store;

import java.io.Serializable;

/**
 * One scan's values in the store.
 *
 * @param space the locations that they belong to
 * @param digest equal for equal measurements, whichever file or table they came from
 */
record StoredValues(StoredFile file, StoredFile space, String digest) implements Serializable {}

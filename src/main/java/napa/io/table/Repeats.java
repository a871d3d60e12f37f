package napa.io.table;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;

/**
 * How often a scan had several rows at one location.
 *
 * @param scans the number of scans that did
 * @param mostRows the most rows that any scan had at one location
 * @param location the first location with that many
 * @param scaled the number of scans whose rows are on different scales at every such location
 */
@DefaultSerializer(JavaSerializer.class)
record Repeats(int scans, int mostRows, int location, int scaled) implements Serializable {
  static final Repeats NONE = new Repeats(0, 0, 0, 0);

  boolean any() {
    return scans > 0;
  }

  Repeats merge(Repeats other) {
    boolean mine =
        mostRows != other.mostRows ? mostRows > other.mostRows : location < other.location;
    Repeats example = mine ? this : other;
    return new Repeats(
        scans + other.scans, example.mostRows, example.location, scaled + other.scaled);
  }

  /** For the merged repeats of a single scan, which counts once. */
  Repeats ofOneScan() {
    return new Repeats(Math.min(scans, 1), mostRows, location, any() && scaled == scans ? 1 : 0);
  }
}

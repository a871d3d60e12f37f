package napa.io.store;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import napa.geometry.Domain;
import napa.geometry.Tiling;
import napa.io.cohort.CohortSource;
import napa.io.cohort.TileRecord;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * Writes a file for each scan, on the executors. A subject's values thus share a file with nobody.
 *
 * @param known for each scan to read, what the store has for its subject and need not write again
 */
record ValueWriter(
    Snapshots store, String batch, StoredFile space, Map<Integer, List<StoredValues>> known)
    implements Serializable {

  @DefaultSerializer(JavaSerializer.class)
  record Written(int scan, StoredValues values) implements Serializable {}

  Map<Integer, StoredValues> write(JavaSparkContext spark, CohortSource source) throws IOException {
    int[] scans = known.keySet().stream().mapToInt(Integer::intValue).sorted().toArray();
    Broadcast<Tiling> bySeries = spark.broadcast(new Tiling(source.domain(), Integer.MAX_VALUE));
    try {
      Map<Integer, StoredValues> written =
          source
              .records(bySeries, scans)
              .mapPartitions(records -> writeAll(bySeries.value(), records))
              .collect()
              .stream()
              .collect(Collectors.toMap(Written::scan, Written::values));
      for (int scan : scans) {
        if (!written.containsKey(scan)) {
          written.put(scan, write(scan, source.domain(), missing(source.domain())));
        }
      }
      return written;
    } finally {
      bySeries.unpersist(false);
    }
  }

  private Iterator<Written> writeAll(Tiling tiling, Iterator<TileRecord> records)
      throws IOException {
    List<Written> written = new ArrayList<>();
    TileRecord record = records.hasNext() ? records.next() : null;
    while (record != null) {
      int scan = record.scan();
      double[] values = missing(tiling.domain());
      while (record != null && record.scan() == scan) {
        int[] locations = tiling.locations(record.tile());
        double[] own = new double[locations.length];
        record.read(0, own);
        for (int i = 0; i < own.length; i++) {
          values[locations[i]] = own[i];
        }
        record = records.hasNext() ? records.next() : null;
      }
      written.add(new Written(scan, write(scan, tiling.domain(), values)));
    }
    return written.iterator();
  }

  private StoredValues write(int scan, Domain domain, double[] values) throws IOException {
    String digest = StoreLayout.digest(domain, values);
    for (StoredValues stored : known.getOrDefault(scan, List.of())) {
      if (stored.digest().equals(digest)) {
        return stored;
      }
    }
    return new StoredValues(
        store.write(batch, "values", StoreLayout.encode(values)), space, digest);
  }

  private static double[] missing(Domain domain) {
    double[] values = new double[domain.size()];
    Arrays.fill(values, Double.NaN);
    return values;
  }
}

package napa.io.store;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import napa.geometry.Tiling;
import napa.io.cohort.TileRecord;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/**
 * Cuts stored scans into the tiles of one run, on the executors.
 *
 * @param places see {@link Spaces#places}
 */
record ValueReader(
    Snapshots store, long snapshot, Map<StoredFile, int[]> places, Broadcast<Tiling> tiling)
    implements Serializable {

  @DefaultSerializer(JavaSerializer.class)
  record Wanted(int scan, String subject, StoredValues values) implements Serializable {}

  JavaRDD<TileRecord> read(JavaRDD<Wanted> scans) {
    return scans.mapPartitions(this::readInTurn).flatMap(List::iterator);
  }

  private Iterator<List<TileRecord>> readInTurn(Iterator<Wanted> scans) {
    Tiling tiles = tiling.value();
    int[][] locations =
        IntStream.range(0, tiles.tileCount()).mapToObj(tiles::locations).toArray(int[][]::new);
    double[] values = new double[tiles.domain().size()];
    Map<Integer, double[]> buffersBySize = new HashMap<>();
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return scans.hasNext();
      }

      @Override
      public List<TileRecord> next() {
        Wanted wanted = scans.next();
        load(wanted, values);
        List<TileRecord> records = new ArrayList<>();
        for (int tile = 0; tile < locations.length; tile++) {
          double[] buffer = buffersBySize.computeIfAbsent(locations[tile].length, double[]::new);
          if (gather(values, locations[tile], buffer)) {
            records.add(TileRecord.of(tile, wanted.scan, buffer));
          }
        }
        return records;
      }
    };
  }

  private void load(Wanted wanted, double[] into) {
    String remedy =
        "Restore it from a backup, or remove subject %s and add it again with --readmit."
            .formatted(wanted.subject);
    int[] at = places.get(wanted.values.space());
    double[] own = at == null ? into : new double[at.length];
    try {
      StoreLayout.decodeValues(store.read(wanted.values.file(), snapshot, remedy), own);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (at != null) {
      Arrays.fill(into, Double.NaN);
      for (int i = 0; i < at.length; i++) {
        into[at[i]] = own[i];
      }
    }
  }

  /** Whether any of the gathered values is present. */
  private static boolean gather(double[] values, int[] locations, double[] into) {
    for (int i = 0; i < locations.length; i++) {
      into[i] = values[locations[i]];
    }
    return Arrays.stream(into).anyMatch(value -> !Double.isNaN(value));
  }
}

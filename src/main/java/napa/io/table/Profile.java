package napa.io.table;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import napa.io.cohort.ScanIdentity;
import napa.io.table.layout.RowBlock;
import napa.math.Vectors;

/**
 * One scan's values, by the domain's numbers for locations.
 *
 * @param repeats the locations at which the scan had several rows
 * @param withoutZeros where only some of those rows are 0, the mean of the others
 */
@DefaultSerializer(JavaSerializer.class)
record Profile(
    int scan, int[] locations, double[] values, Repeats repeats, Map<Integer, Double> withoutZeros)
    implements Serializable {

  /**
   * Cuts a block by scan.
   *
   * @param scans the cohort's number for each scan of the block; negative to leave it out
   * @param locations the domain's number for each location of the block
   */
  static List<Profile> pieces(RowBlock block, int[] scans, int[] locations) {
    int[] counts = new int[scans.length];
    for (int scan : block.scanOf()) {
      counts[scan]++;
    }
    Profile[] pieces = new Profile[scans.length];
    Arrays.setAll(
        pieces,
        i ->
            new Profile(
                scans[i], new int[counts[i]], new double[counts[i]], Repeats.NONE, Map.of()));
    for (int i = 0; i < block.values().length; i++) {
      int scan = block.scanOf()[i];
      int at = --counts[scan];
      pieces[scan].locations[at] = locations[block.locationOf()[i]];
      pieces[scan].values[at] = block.values()[i];
    }
    return Arrays.stream(pieces).filter(piece -> piece.scan >= 0).toList();
  }

  /** Joins the pieces of a scan, with one value for each location. */
  static Profile join(int scan, Iterable<Profile> pieces) {
    var allLocations = IntStream.builder();
    var allValues = DoubleStream.builder();
    for (Profile piece : pieces) {
      IntStream.of(piece.locations).forEach(allLocations);
      DoubleStream.of(piece.values).forEach(allValues);
    }
    return averaged(scan, allLocations.build().toArray(), allValues.build().toArray());
  }

  private static Profile averaged(int scan, int[] locations, double[] values) {
    long[] keyed = new long[locations.length];
    Arrays.setAll(keyed, i -> ((long) locations[i] << Integer.SIZE) | i);
    Arrays.sort(keyed);
    double[] sorted = new double[keyed.length];
    Arrays.setAll(sorted, i -> values[(int) keyed[i]]);
    var distinct = IntStream.builder();
    var means = DoubleStream.builder();
    Repeats repeats = Repeats.NONE;
    Map<Integer, Double> withoutZeros = new HashMap<>();
    int from = 0;
    for (int to = 1; to <= keyed.length; to++) {
      int location = locations[(int) keyed[from]];
      if (to == keyed.length || locations[(int) keyed[to]] != location) {
        distinct.add(location);
        means.add(mean(sorted, from, to));
        if (to - from > 1) {
          double[] others = Arrays.stream(sorted, from, to).filter(value -> value != 0).toArray();
          if (others.length > 0 && others.length < to - from) {
            withoutZeros.put(location, mean(others, 0, others.length));
          }
          repeats =
              repeats.merge(
                  new Repeats(
                      1,
                      to - from,
                      location,
                      ScanIdentity.differInScale(Arrays.copyOfRange(sorted, from, to)) ? 1 : 0));
        }
        from = to;
      }
    }
    return new Profile(
        scan,
        distinct.build().toArray(),
        means.build().toArray(),
        repeats.ofOneScan(),
        withoutZeros);
  }

  Profile withoutZerosAt(Set<Integer> some) {
    return withoutZeros.isEmpty()
        ? this
        : new Profile(
            scan,
            locations,
            Vectors.of(
                values.length,
                i ->
                    some.contains(locations[i])
                        ? withoutZeros.getOrDefault(locations[i], values[i])
                        : values[i]),
            repeats,
            Map.of());
  }

  /** NaN where it has no row. */
  double[] at(int[] wanted) {
    return IntStream.of(wanted)
        .map(location -> Arrays.binarySearch(locations, location))
        .mapToDouble(i -> i < 0 ? Double.NaN : values[i])
        .toArray();
  }

  /** Of the finite values. Sorting first makes the rounding independent of the order of rows. */
  private static double mean(double[] values, int from, int to) {
    Arrays.sort(values, from, to);
    int first = from;
    int end = to;
    while (first < end && !Double.isFinite(values[first])) {
      first++;
    }
    while (first < end && !Double.isFinite(values[end - 1])) {
      end--;
    }
    if (first == end || values[first] == values[end - 1]) {
      return first == end ? Double.NaN : values[first];
    }
    double sum = 0;
    for (int i = first; i < end; i++) {
      sum += values[i];
    }
    return sum / (end - first);
  }
}

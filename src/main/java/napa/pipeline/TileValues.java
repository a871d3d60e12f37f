package napa.pipeline;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.geometry.Locations;
import napa.geometry.Tiling;
import napa.io.cohort.MissingZeros;
import napa.io.cohort.TileRecord;
import napa.model.Values;
import org.jspecify.annotations.Nullable;

/**
 * Every scan's record of one tile. The scans of one row are averaged as they are read.
 *
 * @param records by scan; null where a scan has nothing in this tile
 * @param missingZeros null where every zero is a value
 * @param imageOffsets for each image covariate, what is added to the number of a scan to give that
 *     of its image
 * @param divisors by scan; none where the values stand as they are
 */
public record TileValues(
    Locations sites,
    @Nullable TileRecord[] records,
    int[][] scansByRow,
    @Nullable MissingZeros missingZeros,
    double[] divisors,
    int[] imageOffsets)
    implements Values, Serializable {

  /** From the tile's records, in any order, whose numbers lie below {@code count}. */
  static TileValues of(Tiling tiling, int tile, List<TileRecord> records, int[][] rows, int count) {
    @Nullable TileRecord[] byScan = new TileRecord[count];
    records.forEach(record -> byScan[record.scan()] = record);
    return new TileValues(
        Locations.of(tiling.domain(), tiling.locations(tile)),
        byScan,
        rows,
        null,
        new double[0],
        new int[0]);
  }

  @Override
  public int rows() {
    return scansByRow.length;
  }

  public TileValues withRows(int[][] rows) {
    return new TileValues(sites, records, rows, missingZeros, divisors, imageOffsets);
  }

  TileValues withImages(int[] offsets) {
    return new TileValues(sites, records, scansByRow, missingZeros, divisors, offsets);
  }

  @Override
  public List<TileValues> images() {
    return IntStream.of(imageOffsets).mapToObj(offset -> image(offset, scansByRow)).toList();
  }

  private TileValues image(int offset, int[][] rows) {
    return new TileValues(
        sites,
        records,
        Stream.of(rows)
            .map(scans -> IntStream.of(scans).map(scan -> scan + offset).toArray())
            .toArray(int[][]::new),
        null,
        new double[0],
        new int[0]);
  }

  TileValues without(MissingZeros zeros) {
    return new TileValues(sites, records, scansByRow, zeros, divisors, imageOffsets);
  }

  TileValues dividedBy(double[] byScan) {
    return new TileValues(sites, records, scansByRow, missingZeros, byScan, imageOffsets);
  }

  /** The values of the record of a number: a scan's as a test takes them, or else an image's. */
  BiConsumer<Integer, double[]> byRecord() {
    BitSet scans = new BitSet();
    Stream.of(scansByRow).flatMapToInt(IntStream::of).forEach(scans::set);
    TileValues images = image(0, scansByRow);
    return (number, into) -> (scans.get(number) ? this : images).readScan(number, 0, into);
  }

  /** The same with a row for each scan, in the order of the rows. */
  public TileValues byScan() {
    return withRows(
        Arrays.stream(scansByRow)
            .flatMapToInt(Arrays::stream)
            .mapToObj(scan -> new int[] {scan})
            .toArray(int[][]::new));
  }

  /** Where an image covariate is missing, so is the row. */
  @Override
  public void read(int row, int from, double[] into) {
    readMean(row, from, into);
    for (int offset : imageOffsets) {
      double[] covariate = new double[into.length];
      image(offset, new int[][] {scansByRow[row]}).readMean(0, from, covariate);
      for (int i = 0; i < into.length; i++) {
        into[i] = Double.isNaN(covariate[i]) ? Double.NaN : into[i];
      }
    }
  }

  private void readMean(int row, int from, double[] into) {
    int[] scans = scansByRow[row];
    readScan(scans[0], from, into);
    if (scans.length == 1) {
      return;
    }
    double[] next = new double[into.length];
    int[] counts = Arrays.stream(into).mapToInt(value -> Double.isNaN(value) ? 0 : 1).toArray();
    for (int k = 1; k < scans.length; k++) {
      readScan(scans[k], from, next);
      for (int i = 0; i < into.length; i++) {
        if (!Double.isNaN(next[i])) {
          // A running mean of equal values is exact, so a constant location stays constant.
          into[i] = ++counts[i] == 1 ? next[i] : into[i] + (next[i] - into[i]) / counts[i];
        }
      }
    }
  }

  /** The rows that lack a value where some other row has one. */
  BitSet rowsWithGaps() {
    double[] values = new double[sites.size()];
    BitSet[] missing = new BitSet[scansByRow.length];
    BitSet somewhere = new BitSet();
    for (int row = 0; row < missing.length; row++) {
      read(row, 0, values);
      missing[row] = new BitSet();
      for (int i = 0; i < values.length; i++) {
        (Double.isNaN(values[i]) ? missing[row] : somewhere).set(i);
      }
    }
    BitSet rows = new BitSet();
    for (int row = 0; row < missing.length; row++) {
      rows.set(row, missing[row].intersects(somewhere));
    }
    return rows;
  }

  private void readScan(int scan, int from, double[] into) {
    TileRecord record = records[scan];
    if (record == null) {
      Arrays.fill(into, Double.NaN);
      return;
    }
    record.read(from, into);
    for (int i = 0; missingZeros != null && i < into.length; i++) {
      if (into[i] == 0 && missingZeros.includes(scan, sites.locations()[from + i])) {
        into[i] = Double.NaN;
      }
    }
    for (int i = 0; divisors.length > 0 && i < into.length; i++) {
      into[i] /= divisors[scan];
    }
  }
}

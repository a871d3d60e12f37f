package napa.io.table;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import napa.geometry.Points;
import napa.io.cohort.Scan;
import napa.io.cohort.ScanIdentity;
import napa.io.table.layout.PointSets;
import napa.io.table.layout.RowBlock;

/**
 * All that the driver learns of a table: its distinct scans and locations, sorted, and no value.
 *
 * @param values how many there are, missing ones included
 */
@DefaultSerializer(JavaSerializer.class)
record Survey(
    List<Scan> scans,
    Points locations,
    long values,
    long infinite,
    List<String> warnings,
    List<String> commentedOut)
    implements Serializable {

  static Survey of(RowBlock block) {
    return new Survey(
        distinct(block.scans().stream()),
        PointSets.union(block.locations()),
        block.values().length,
        DoubleStream.of(block.values()).filter(Double::isInfinite).count(),
        block.warnings(),
        block.commentedOut());
  }

  Survey merge(Survey later) {
    return new Survey(
        distinct(both(scans, later.scans)),
        PointSets.union(locations, later.locations),
        values + later.values,
        infinite + later.infinite,
        both(warnings, later.warnings).distinct().sorted().toList(),
        both(commentedOut, later.commentedOut).distinct().toList());
  }

  /** One scan for each key, in the order of the keys. */
  static List<Scan> distinct(Stream<Scan> scans) {
    var byKey = new TreeMap<ScanIdentity, Scan>();
    scans.forEachOrdered(scan -> byKey.merge(ScanIdentity.of(scan), scan, ScanIdentity::merge));
    return List.copyOf(byKey.values());
  }

  private static <T> Stream<T> both(Collection<T> first, Collection<T> second) {
    return Stream.concat(first.stream(), second.stream());
  }
}

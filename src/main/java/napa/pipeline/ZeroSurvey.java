package napa.pipeline;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Optional;
import java.util.stream.IntStream;
import napa.geometry.Incidence;
import napa.io.cohort.ZeroKind;
import napa.math.Vectors;
import napa.model.Block;
import napa.model.Values;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Where the scans' zeros lie. Those of tiles add up.
 *
 * @param locations by {@link ZeroKind}, those that have such a zero; none of ordinary ones
 * @param zeros by {@link ZeroKind}, then by scan
 * @param nonzero by scan
 * @param degrees by scan, how many edges of each node are not 0; none unless it is a network
 */
record ZeroSurvey(int[][] locations, double[][] zeros, double[] nonzero, double[][] degrees)
    implements Serializable {

  /** From values that have a row for each scan. */
  static ZeroSurvey of(Values scans, Optional<Incidence> network) {
    int kinds = ZeroKind.values().length;
    var survey =
        new ZeroSurvey(
            new int[kinds][0],
            new double[kinds][scans.rows()],
            new double[scans.rows()],
            new double[scans.rows()][network.map(edges -> edges.nodes().size()).orElse(0)]);
    Block.forEachStrip(
        scans,
        strip -> {
          survey.addZeros(strip, network.isPresent());
          network.ifPresent(edges -> survey.addEdges(strip, edges));
        });
    return survey;
  }

  ZeroSurvey plus(ZeroSurvey other) {
    int[][] both = new int[locations.length][];
    Arrays.setAll(both, kind -> ArrayUtils.addAll(locations[kind], other.locations[kind]));
    return new ZeroSurvey(
        both,
        sum(zeros, other.zeros),
        Vectors.sum(nonzero, other.nonzero),
        sum(degrees, other.degrees));
  }

  double[] zeros(ZeroKind kind) {
    return zeros[kind.ordinal()];
  }

  IntStream locations(ZeroKind kind) {
    return IntStream.of(locations[kind.ordinal()]);
  }

  private void addZeros(Block strip, boolean counted) {
    int[] hasZero = new int[strip.sites().size()];
    for (int scan = 0; scan < strip.rows(); scan++) {
      double[] row = strip.values()[scan];
      int count = 0;
      for (int i = 0; i < row.length; i++) {
        if (Math.abs(row[i]) > 0) {
          count++;
        } else if (row[i] == 0) {
          hasZero[i]++;
        }
      }
      nonzero[scan] += count;
    }
    ZeroKind[] kinds = new ZeroKind[hasZero.length];
    Arrays.setAll(
        kinds,
        i ->
            hasZero[i] % strip.rows() == 0
                ? ZeroKind.VALUE
                : ZeroKind.of(strip.column(i), counted));
    int[] withZeros = IntStream.range(0, kinds.length).filter(i -> hasZero[i] > 0).toArray();
    for (int scan = 0; scan < strip.rows(); scan++) {
      for (int i : withZeros) {
        zeros[kinds[i].ordinal()][scan] += strip.values()[scan][i] == 0 ? 1 : 0;
      }
    }
    for (ZeroKind kind : EnumSet.range(ZeroKind.AMID, ZeroKind.FAR)) {
      locations[kind.ordinal()] =
          IntStream.concat(
                  locations(kind),
                  IntStream.range(0, kinds.length)
                      .filter(i -> kinds[i] == kind)
                      .map(i -> strip.sites().locations()[i]))
              .toArray();
    }
  }

  private void addEdges(Block strip, Incidence network) {
    int[] edges = strip.sites().locations();
    for (int scan = 0; scan < strip.rows(); scan++) {
      for (int i = 0; i < edges.length; i++) {
        // A node that was not measured has no zeros to doubt.
        int present = strip.values()[scan][i] == 0 ? 0 : 1;
        degrees[scan][network.first()[edges[i]]] += present;
        degrees[scan][network.second()[edges[i]]] += present;
      }
    }
  }

  private static double[][] sum(double[][] some, double[][] more) {
    double[][] sum = new double[some.length][];
    Arrays.setAll(sum, k -> Vectors.sum(some[k], more[k]));
    return sum;
  }
}

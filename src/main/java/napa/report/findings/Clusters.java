package napa.report.findings;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.geometry.Components;
import napa.geometry.Neighbours;

/** Finds the connected discoveries of one sign. */
public final class Clusters {
  private Clusters() {}

  /** The largest first, and among equals the one with the stronger peak. */
  public static List<DiscoverySet> of(Findings findings) {
    double[] signs = findings.signedDiscoveries();
    Neighbours neighbours = findings.neighbours();
    return Stream.of(1, -1)
        .map(sign -> IntStream.range(0, signs.length).filter(row -> signs[row] == sign).toArray())
        .flatMap(
            rows ->
                Components.of(neighbours, Arrays.stream(rows).map(findings::location).toArray())
                    .stream()
                    .map(
                        places ->
                            DiscoverySet.of(
                                findings,
                                Arrays.stream(places).map(place -> rows[place]).toArray())))
        .sorted(
            Comparator.comparingInt((DiscoverySet area) -> -area.size())
                .thenComparing((a, b) -> DiscoverySet.compareStrength(findings, b.peak(), a.peak()))
                .thenComparingInt(DiscoverySet::peak))
        .toList();
  }

  /**
   * A speck is under a hundredth of the largest cluster, or up to five locations and under a tenth.
   */
  public static List<DiscoverySet> withoutSpecks(List<DiscoverySet> largestFirst) {
    return largestFirst.stream()
        .takeWhile(one -> (one.size() <= 5 ? 10L : 100L) * one.size() >= largestFirst.get(0).size())
        .toList();
  }

  /** The discoveries that have a stronger one of their sign for a neighbour. */
  public static BitSet overtopped(Findings findings) {
    double[] signs = findings.signedDiscoveries();
    int[] rows = IntStream.range(0, signs.length).filter(row -> signs[row] != 0).toArray();
    BitSet lower = new BitSet();
    findings
        .neighbours()
        .link(
            Arrays.stream(rows).map(findings::location).toArray(),
            (one, other) -> {
              int order =
                  signs[rows[one]] == signs[rows[other]]
                      ? DiscoverySet.compareStrength(findings, rows[one], rows[other])
                      : 0;
              if (order != 0) {
                lower.set(rows[order < 0 ? one : other]);
              }
            });
    return lower;
  }
}

package napa.report.findings;

import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import napa.geometry.Network;

/** How many of a node's edges were tested, and found. */
public record NodeFindings(Network.Node node, int tested, int discoveries, int decreases) {
  /** In the order of the nodes. */
  public static List<NodeFindings> all(Findings findings, Network network) {
    double[] signs = findings.signedDiscoveries();
    Function<DoublePredicate, int[]> degrees =
        wanted ->
            network.degrees(
                IntStream.range(0, signs.length)
                    .filter(row -> wanted.test(signs[row]))
                    .map(findings::location)
                    .toArray());
    int[] tested = degrees.apply(sign -> true);
    int[] found = degrees.apply(sign -> sign != 0);
    int[] lower = degrees.apply(sign -> sign < 0);
    return IntStream.range(0, tested.length)
        .mapToObj(k -> new NodeFindings(network.nodes().get(k), tested[k], found[k], lower[k]))
        .toList();
  }
}

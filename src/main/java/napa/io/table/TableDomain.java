package napa.io.table;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Incidence;
import napa.geometry.Network;
import napa.geometry.Points;
import napa.geometry.Regions;
import napa.io.Storage;
import napa.io.cohort.Labels;
import napa.io.network.Connectome;
import napa.io.network.NodeTable;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.TableHeader;
import napa.io.table.layout.LocationColumns;
import napa.math.Vectors;
import napa.options.Option;
import napa.options.Options;

/**
 * What a table's points stand for: themselves, named regions, or the edges of a network.
 *
 * @param ends for edges, each point's two nodes; otherwise none
 */
record TableDomain(Domain domain, String table, int[][] ends) implements Serializable {
  static TableDomain of(Storage storage, TableHeader header, Points points, Options input) {
    List<String> names =
        input.has(Option.EDGES)
            ? points.seriesNames()
            : input.has(Option.COLUMNS) || input.has(Option.EDGE_SEPARATOR)
                ? Arrays.stream(points.coordinates()[0])
                    .mapToObj(column -> header.name((int) column))
                    .toList()
                : List.of();
    if (!input.has(Option.EDGES) && !input.has(Option.EDGE_SEPARATOR)) {
      input.refuse("a table without --edges or --edge-separator", Option.NODES);
      return new TableDomain(
          names.isEmpty() ? points : new Regions(names), header.table(), new int[0][]);
    }
    String separator = input.get(Option.EDGE_SEPARATOR).orElse(LocationColumns.BETWEEN_NODES);
    List<List<String>> pairs = names.stream().map(name -> pair(header, name, separator)).toList();
    List<String> found = NodeTable.sorted(pairs.stream().flatMap(List::stream));
    NodeTable table = NodeTable.of(storage, input, found);
    List<Network.Node> nodes = table.nodes();
    int[] numbers = table.numbers(found, header.table());
    Map<String, Integer> nodeOf = new HashMap<>();
    found.forEach(name -> nodeOf.put(Labels.key(name), numbers[nodeOf.size()]));
    int[][] ends =
        pairs.stream()
            .map(
                pair ->
                    pair.stream()
                        .mapToInt(name -> Objects.requireNonNull(nodeOf.get(Labels.key(name))))
                        .toArray())
            .toArray(int[][]::new);
    int n = nodes.size();
    int[] edges =
        Stream.of(ends)
            .filter(two -> two[0] != two[1])
            .mapToInt(two -> Math.min(two[0], two[1]) * n + Math.max(two[0], two[1]))
            .distinct()
            .sorted()
            .toArray();
    if (edges.length == 0) {
      throw new InputException(header.table() + " has no edge between two different nodes.");
    }
    return new TableDomain(
        new Network(
            nodes,
            IntStream.of(edges).map(edge -> edge / n).toArray(),
            IntStream.of(edges).map(edge -> edge % n).toArray()),
        header.table(),
        ends);
  }

  /** A scan's value at every location. The subject is named if the values are refused. */
  double[] values(Profile profile, String subject) {
    Incidence network = domain.incidence().orElse(null);
    if (network == null) {
      double[] everywhere = Vectors.filled(domain.size(), Double.NaN);
      IntStream.range(0, profile.locations().length)
          .forEach(i -> everywhere[profile.locations()[i]] = profile.values()[i]);
      return everywhere;
    }
    int n = network.nodes().size();
    double[] cells = new double[n * n];
    BitSet listed = new BitSet();
    for (int i = 0; i < profile.locations().length; i++) {
      int[] two = ends[profile.locations()[i]];
      cells[two[0] * n + two[1]] = profile.values()[i];
      listed.set(two[0] * n + two[1]);
    }
    return new Connectome(
            "%s, for subject %s,".formatted(table, subject), List.of(), cells, Optional.of(listed))
        .edges(network, new NodeTable(network.nodes(), Map.of()));
  }

  /** Whether the scan has no row for some edge. */
  boolean lacksEdges(Profile profile) {
    return ends.length > 0
        && IntStream.of(profile.locations())
                .mapToObj(point -> ends[point])
                .filter(two -> two[0] != two[1])
                .mapToLong(
                    two ->
                        ((long) Math.min(two[0], two[1]) << Integer.SIZE)
                            | Math.max(two[0], two[1]))
                .distinct()
                .count()
            < domain.size();
  }

  private static List<String> pair(TableHeader header, String name, String separator) {
    List<String> nodes =
        Stream.of(name.split(Pattern.quote(separator), -1)).map(String::strip).toList();
    if (nodes.size() != 2 || nodes.contains("")) {
      throw new InputException(
          "%s: the column %s is not two nodes with %s between them. Rename it, or choose the edges with --columns."
              .formatted(header.table(), Cells.cite(name), Cells.cite(separator)));
    }
    return nodes;
  }
}

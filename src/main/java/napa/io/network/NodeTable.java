package napa.io.network;

import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Network;
import napa.io.Storage;
import napa.io.cohort.Labels;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.TextTable;
import napa.math.Numerals;
import napa.options.Option;
import napa.options.Options;
import org.apache.hadoop.fs.Path;

/** The file of {@code --nodes}, and how other files' names are matched with the nodes. */
public final class NodeTable {
  /** Beyond this, a matrix of doubles takes over 200 MB. */
  private static final int MOST_NODES = 5000;

  private NodeTable() {}

  /** Those of {@code --nodes} if it is given, and otherwise those that were found. */
  public static List<Network.Node> nodes(Storage storage, Options input, List<String> found) {
    List<Network.Node> nodes =
        input
            .get(Option.NODES)
            .map(file -> read(storage, storage.resolve(file)))
            .orElseGet(() -> found.stream().map(Network.Node::new).toList());
    requireCount("The network", nodes.size());
    return nodes;
  }

  static void requireCount(String origin, int count) {
    if (count < 2 || count > MOST_NODES) {
      throw new InputException(
          "%s has %d nodes, but must have from 2 to %d.".formatted(origin, count, MOST_NODES));
    }
  }

  /** One spelling of each name: numbers by their size, and then the others by the alphabet. */
  public static List<String> sorted(Stream<String> names) {
    return names
        .collect(Collectors.toMap(Labels::key, name -> name, Cells::firstSpelling))
        .values()
        .stream()
        .sorted(
            Comparator.comparingDouble(
                    (String name) -> Numerals.parse(name).orElse(Double.POSITIVE_INFINITY))
                .thenComparing(Labels::key))
        .toList();
  }

  /**
   * The node of each name. Where the nodes have no numbers for names, a number counts them from 0.
   */
  public static int[] numbers(List<Network.Node> nodes, List<String> names, String origin) {
    Map<String, Integer> numbers = new HashMap<>();
    nodes.forEach(node -> numbers.put(Labels.key(node.name()), numbers.size()));
    boolean counted =
        names.stream().allMatch(name -> Labels.key(name).matches("\\d+"))
            && numbers.keySet().stream().noneMatch(key -> key.matches("\\d+"));
    if (counted) {
      IntStream.range(0, nodes.size()).forEach(k -> numbers.put(Integer.toString(k), k));
    }
    BitSet seen = new BitSet();
    return names.stream()
        .mapToInt(
            name -> {
              Integer number = numbers.get(Labels.key(name));
              if (number == null) {
                throw new InputException(
                    "%s has the node %s, which the network lacks. Every scan, and --nodes, must have the same nodes.%s"
                        .formatted(
                            origin,
                            Cells.cite(name),
                            counted ? " Numbers count the rows of --nodes from 0." : ""));
              }
              if (seen.get(number)) {
                throw new InputException(
                    "%s has the node %s twice. Give each node a name of its own."
                        .formatted(origin, Cells.cite(name)));
              }
              seen.set(number);
              return number;
            })
        .toArray();
  }

  private static List<Network.Node> read(Storage storage, Path path) {
    TextTable table = TextTable.read(storage, path, "name");
    List<String> names = table.text("name");
    List<String> networks =
        table.has("network") ? table.column("network") : Collections.nCopies(names.size(), "");
    List<List<String>> axes =
        Domain.AXES.stream().anyMatch(table::has)
            ? Domain.AXES.stream().map(table::column).toList()
            : List.of();
    Set<String> seen = new HashSet<>();
    return IntStream.range(0, names.size())
        .mapToObj(
            row -> {
              if (names.get(row).isEmpty() || !seen.add(Labels.key(names.get(row)))) {
                throw new InputException(
                    "%s: the name %s is empty, or is that of an earlier node. Give each node a name of its own."
                        .formatted(table.origin(row), Cells.cite(names.get(row))));
              }
              double[] position =
                  axes.stream()
                      .mapToDouble(
                          axis ->
                              Numerals.parse(axis.get(row))
                                  .orElseThrow(
                                      () ->
                                          new InputException(
                                              "%s: x, y and z must all be numbers. Fill them in, or leave those columns out."
                                                  .formatted(table.origin(row)))))
                      .toArray();
              return new Network.Node(names.get(row), networks.get(row), position);
            })
        .toList();
  }
}

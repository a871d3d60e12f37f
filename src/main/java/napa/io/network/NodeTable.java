package napa.io.network;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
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
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;

/**
 * The nodes of a network, and the names by which files know them.
 *
 * @param numbers each node's place, by the key of its name, and of its number where files give that
 */
public record NodeTable(List<Network.Node> nodes, Map<String, Integer> numbers)
    implements Serializable {
  /** Beyond this, a matrix of doubles takes over 200 MB. */
  static final int MOST_NODES = 5000;

  private record Row(Network.Node node, OptionalLong index) {}

  /** Those of {@code --nodes} if it is given, and otherwise those that the scans name. */
  public static NodeTable of(Storage storage, Options input, List<String> found) {
    List<Row> rows =
        input
            .get(Option.NODES)
            .map(file -> read(storage, storage.resolve(file)))
            .orElseGet(
                () ->
                    found.stream()
                        .map(name -> new Row(new Network.Node(name), OptionalLong.empty()))
                        .toList());
    requireCount("The network", rows.size());
    Map<String, Integer> numbers = new HashMap<>();
    rows.forEach(row -> numbers.putIfAbsent(Labels.key(row.node.name()), numbers.size()));
    Set<String> keys = found.stream().map(Labels::key).collect(Collectors.toSet());
    if (!keys.isEmpty()
        && keys.stream().allMatch(StringUtils::isNumeric)
        && numbers.keySet().stream().noneMatch(StringUtils::isNumeric)) {
      int first = keys.contains("0") ? 0 : 1;
      if (rows.get(0).index.isEmpty()
          && first == 1
          && !keys.contains(Integer.toString(rows.size()))) {
        throw new InputException(
            "%s: the edges give their nodes as numbers, which may count its rows from 0 or from 1. Add a column 'index' with each node's number."
                .formatted(input.value(Option.NODES)));
      }
      IntStream.range(0, rows.size())
          .forEach(k -> numbers.put(Long.toString(rows.get(k).index.orElse(first + k)), k));
    }
    return new NodeTable(rows.stream().map(Row::node).toList(), numbers);
  }

  public static void requireCount(String origin, int count) {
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
        .sorted(Labels.ORDER)
        .toList();
  }

  /** The node of each name. */
  public int[] numbers(List<String> names, String origin) {
    BitSet seen = new BitSet();
    return names.stream()
        .mapToInt(
            name -> {
              Integer number = numbers.get(Labels.key(name));
              if (number == null) {
                throw new InputException(
                    "%s has the node %s, which the network lacks. Correct its name, or list it in --nodes."
                        .formatted(origin, Cells.cite(name)));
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

  /** In the order of their index, if they have one, as BIDS's dseg.tsv does. */
  private static List<Row> read(Storage storage, Path path) {
    TextTable table = TextTable.ofNames(storage, path, "name");
    List<String> names = table.text("name");
    List<String> networks =
        table.has("network") ? table.column("network") : Collections.nCopies(names.size(), "");
    List<String> indices =
        table.has("index") ? table.column("index").stream().map(Labels::key).toList() : List.of();
    List<List<String>> axes =
        Domain.AXES.stream().anyMatch(table::has)
            ? Domain.AXES.stream().map(table::column).toList()
            : List.of();
    Set<String> seen = new HashSet<>();
    Set<String> taken = new HashSet<>();
    List<Row> rows = new ArrayList<>();
    for (int row = 0; row < names.size(); row++) {
      if (names.get(row).isEmpty() || !seen.add(Labels.key(names.get(row)))) {
        throw new InputException(
            "%s: the name %s is empty, or is that of an earlier node. Give each node a name of its own."
                .formatted(table.origin(row), Cells.cite(names.get(row))));
      }
      if (!indices.isEmpty()
          && !(indices.get(row).matches("\\d{1,18}") && taken.add(indices.get(row)))) {
        throw new InputException(
            "%s: the index %s is no whole number, or is that of an earlier node. Give each node a number of its own."
                .formatted(table.origin(row), Cells.cite(indices.get(row))));
      }
      rows.add(
          new Row(
              new Network.Node(names.get(row), networks.get(row), position(table, axes, row)),
              indices.isEmpty()
                  ? OptionalLong.empty()
                  : OptionalLong.of(Long.parseLong(indices.get(row)))));
    }
    rows.removeIf(
        row -> row.index.orElse(-1) == 0 && row.node.name().equalsIgnoreCase("background"));
    rows.sort(Comparator.comparingLong(row -> row.index.orElse(0)));
    return rows;
  }

  private static double[] position(TextTable table, List<List<String>> axes, int row) {
    return axes.stream()
        .mapToDouble(
            axis ->
                Numerals.parse(axis.get(row))
                    .orElseThrow(
                        () ->
                            new InputException(
                                "%s: x, y and z must all be numbers. Fill them in, or leave those columns out."
                                    .formatted(table.origin(row)))))
        .toArray();
  }
}

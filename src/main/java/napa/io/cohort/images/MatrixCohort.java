package napa.io.cohort.images;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.error.Faults;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.geometry.Domain;
import napa.geometry.Network;
import napa.geometry.Tiling;
import napa.io.Session;
import napa.io.Storage;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Labels;
import napa.io.cohort.TileRecord;
import napa.io.image.Header;
import napa.io.image.Image;
import napa.io.image.MatrixImages;
import napa.io.network.Connectome;
import napa.io.network.ConnectomeText;
import napa.io.network.NodeTable;
import napa.options.Option;
import napa.options.Options;
import org.apache.commons.collections4.IterableUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/** A subjects file with a network for each row: a matrix, or a list of edges. */
public final class MatrixCohort extends ListedCohort {
  private final boolean lists;
  private final NodeTable nodes;
  private final Network network;
  private final List<String> doubts = new ArrayList<>();

  private MatrixCohort(Session session, Options input, Faults faults) {
    super(session, input, faults, Option.MATRICES, MatrixImages::open);
    Path reference = listing.reference().path();
    lists =
        !MatrixImages.holdsMatrices(reference) && new ConnectomeText(storage, reference).isList();
    int given =
        input.has(Option.NODES) ? NodeTable.of(storage, input, List.of()).nodes().size() : 0;
    Connectome first =
        connectomes(
                storage,
                new ImageTask(
                    reference,
                    listing.stackedRows(reference),
                    List.of(new ImageTask.Wanted(0, 0, 0))),
                lists,
                given,
                (scan, own) -> own)
            .next();
    if (lists) {
      doubts.add(
          "The scans are lists of edges, and an edge that a list lacks counts as 0. Write NA for one that was not measured.");
    }
    NodeTable.requireCount(first.origin(), Math.max(2, first.size()));
    List<String> unnamed =
        given > 0
            ? List.of()
            : first.names().isEmpty()
                ? Network.numbered(first.size()).stream().map(Network.Node::name).toList()
                : first.names();
    nodes = NodeTable.of(storage, input, first.namesNodes() ? namedNodes(given) : unnamed);
    network = Network.complete(nodes.nodes());
    first.edges(network, nodes);
  }

  public static CohortSource open(Session session, Options input) {
    refuseThoseOfTables(
        input,
        "--matrices",
        Option.IMAGES,
        Option.STORE,
        Option.MASK,
        Option.SURFACE,
        Option.SERIES);
    Faults faults = new Faults();
    return faults.require(() -> new MatrixCohort(session, input, faults));
  }

  @Override
  public Domain domain() {
    return network;
  }

  @Override
  public JavaRDD<TileRecord> records(Broadcast<Tiling> tiling, int[] scans) {
    requireSound(scans);
    Storage files = storage;
    boolean areLists = lists;
    Network edges = network;
    NodeTable table = nodes;
    return tasks(scans)
        .flatMap(
            task ->
                connectomes(
                    files,
                    task,
                    areLists,
                    table.nodes().size(),
                    (scan, own) -> TileRecord.ofAll(tiling.value(), scan, own.edges(edges, table))))
        .flatMap(List::iterator);
  }

  @Override
  List<String> warningsOfFiles() {
    return List.copyOf(doubts);
  }

  /** A node that some scans lack is still a node. Takes how many {@code --nodes} has, or 0. */
  private List<String> namedNodes(int given) {
    Storage files = storage;
    boolean areLists = lists;
    int[] present =
        IntStream.range(0, listing.scans().size())
            .filter(scan -> absence(scan).isEmpty())
            .toArray();
    Map<List<String>, List<Integer>> scansByNames =
        tasks(present)
            .flatMapToPair(
                task ->
                    connectomes(
                        files,
                        task,
                        areLists,
                        given,
                        (scan, own) -> new Tuple2<>(String.join("\n", own.names()), scan)))
            .groupByKey()
            .mapValues(scans -> IterableUtils.toList(scans))
            .collect()
            .stream()
            .collect(Collectors.toMap(own -> own._1().lines().toList(), Tuple2::_2));
    Map<String, Integer> counts = new HashMap<>();
    scansByNames.forEach(
        (names, scans) ->
            names.forEach(name -> counts.merge(Labels.key(name), scans.size(), Integer::sum)));
    List<String> all = NodeTable.sorted(scansByNames.keySet().stream().flatMap(List::stream));
    List<String> rare =
        all.stream()
            .filter(
                name ->
                    given == 0 && 2 * counts.getOrDefault(Labels.key(name), 0) <= present.length)
            .toList();
    if (lists) {
      rare.stream()
          .limit(1)
          .forEach(
              name ->
                  doubts.add(
                      "At most half of the lists of edges name %d of the nodes, such as '%s'. If that is another spelling of a node, correct it. With --nodes, any other name is refused."
                          .formatted(rare.size(), name)));
      return all;
    }
    List<String> lacking =
        scansByNames.entrySet().stream()
            .filter(own -> own.getKey().size() < Math.max(given, all.size()))
            .flatMap(own -> own.getValue().stream())
            .map(scan -> listing.scans().get(scan).scan().subject())
            .sorted()
            .distinct()
            .toList();
    if (!lacking.isEmpty()) {
      doubts.add(
          "The matrices of %s lack some nodes, whose edges are missing for them."
              .formatted(Shortlist.of(lacking)));
    }
    // A name that few matrices have is more likely mistyped, and is refused where it is read.
    return scansByNames.entrySet().stream()
        .sorted(
            Comparator.comparing(
                    (Map.Entry<List<String>, List<Integer>> own) -> -own.getKey().size())
                .thenComparing(own -> Collections.min(own.getValue())))
        .flatMap(own -> own.getKey().stream())
        .filter(name -> all.contains(name) && !rare.contains(name))
        .distinct()
        .toList();
  }

  /** Reads each wanted scan of a file, and applies {@code use} to its number and its network. */
  private static <T> Iterator<T> connectomes(
      Storage storage,
      ImageTask task,
      boolean lists,
      int nodes,
      BiFunction<Integer, Connectome, T> use) {
    if (!MatrixImages.holdsMatrices(task.path())) {
      if (task.stackedRows() > 1) {
        throw new InputException(
            "%s is one text file for %d rows. Put {subject} into --matrices, or give a .npy stack."
                .formatted(Storage.display(task.path()), task.stackedRows()));
      }
      var text = new ConnectomeText(storage, task.path());
      return List.of(
              use.apply(task.wanted().get(0).scan(), lists ? text.list() : text.matrix(nodes)))
          .iterator();
    }
    Image image = MatrixImages.open(storage, task.path());
    Header header = image.header();
    if (header.frameCount() != Math.max(1, task.stackedRows())) {
      image.close();
      throw new InputException(
          "%s holds %d matrices, but the subjects file has %d rows for it. Give one matrix a row, in the rows' order."
              .formatted(header.file(), header.frameCount(), Math.max(1, task.stackedRows())));
    }
    return task.read(
        image,
        (wanted, cells) ->
            use.apply(
                wanted.scan(),
                new Connectome(
                    header.file()
                        + (header.frameCount() > 1 ? ", matrix " + (wanted.frame() + 1) : ""),
                    MatrixImages.nodes(header),
                    cells,
                    Optional.empty())));
  }
}

package napa.io.cohort.images;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import napa.error.Faults;
import napa.error.InputException;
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
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/** A subjects file with a network for each row: a matrix, or a list of edges. */
public final class MatrixCohort extends ListedCohort {
  private final boolean lists;
  private final Network network;
  private final List<String> doubts = new ArrayList<>();

  private MatrixCohort(Session session, Options input, Faults faults) {
    super(session, input, faults, Option.MATRICES, MatrixImages::open);
    Path reference = listing.reference().path();
    lists =
        !MatrixImages.holdsMatrices(reference) && new ConnectomeText(storage, reference).isList();
    Connectome first =
        connectomes(
                storage,
                new ImageTask(
                    reference,
                    listing.stackedRows(reference),
                    List.of(new ImageTask.Wanted(0, 0, 0))),
                lists,
                (scan, own) -> own)
            .next();
    if (lists) {
      doubts.add(
          "The scans are lists of edges, and an edge that a list lacks counts as 0. Write NA for one that was not measured.");
    }
    List<String> names = lists && !input.has(Option.NODES) ? listedNodes() : first.names();
    network =
        Network.complete(
            names.isEmpty() && !input.has(Option.NODES)
                ? Network.numbered(first.size())
                : NodeTable.nodes(storage, input, names));
    first.edges(network);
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
    return tasks(scans)
        .flatMap(
            task ->
                connectomes(
                    files,
                    task,
                    areLists,
                    (scan, own) -> TileRecord.ofAll(tiling.value(), scan, own.edges(edges))))
        .flatMap(List::iterator);
  }

  @Override
  List<String> warningsOfFiles() {
    return List.copyOf(doubts);
  }

  /** A node without any edge in one scan is still a node. */
  private List<String> listedNodes() {
    Storage files = storage;
    int[] present =
        IntStream.range(0, listing.scans().size())
            .filter(scan -> absence(scan).isEmpty())
            .toArray();
    Map<String, Long> namings =
        tasks(present)
            .flatMap(task -> new ConnectomeText(files, task.path()).list().names().iterator())
            .countByValue();
    Map<String, Long> byNode = new HashMap<>();
    namings.forEach((name, count) -> byNode.merge(Labels.key(name), count, Long::sum));
    List<String> names = NodeTable.sorted(namings.keySet().stream());
    List<String> rare =
        names.stream()
            .filter(name -> 2 * byNode.getOrDefault(Labels.key(name), 0L) <= present.length)
            .toList();
    if (!rare.isEmpty()) {
      doubts.add(
          "At most half of the lists of edges name %d of the nodes, such as '%s'. If that is another spelling of a node, correct it. With --nodes, any other name is refused."
              .formatted(rare.size(), rare.get(0)));
    }
    return names;
  }

  /** Reads each wanted scan of a file, and applies {@code use} to its number and its network. */
  private static <T> Iterator<T> connectomes(
      Storage storage, ImageTask task, boolean lists, BiFunction<Integer, Connectome, T> use) {
    if (!MatrixImages.holdsMatrices(task.path())) {
      if (task.stackedRows() > 1) {
        throw new InputException(
            "%s is one text file for %d rows. Put {subject} into --matrices, or give a .npy stack."
                .formatted(Storage.display(task.path()), task.stackedRows()));
      }
      var text = new ConnectomeText(storage, task.path());
      return List.of(use.apply(task.wanted().get(0).scan(), lists ? text.list() : text.matrix()))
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

package napa.io.image;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.io.Storage;
import org.apache.commons.lang3.StringUtils;

/** A matrix, or a stack of them, among the variables of a .mat file. */
final class MatlabNetwork {
  private MatlabNetwork() {}

  static Image open(Storage storage, Selection selection) {
    String file = Storage.display(selection.file());
    MatFile mat =
        MatFile.read(
            storage,
            selection.file(),
            (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 8));
    List<String> squares =
        mat.arrays().keySet().stream().filter(name -> isNetwork(mat, name)).sorted().toList();
    String chosen =
        selection.selector().isEmpty() && squares.size() == 1
            ? squares.get(0)
            : StringUtils.strip(selection.selector(), "'[]");
    if (!squares.contains(chosen)) {
      throw new InputException(
          squares.isEmpty()
              ? file
                  + " holds no square matrix of numbers. Save one as a variable of its own, with full() if it is sparse."
              : "%s holds the square matrices %s. Choose one, as in %s[%s]."
                  .formatted(
                      file, Shortlist.of(squares), selection.file().getName(), squares.get(0)));
    }
    MatFile.Array array = Objects.requireNonNull(mat.arrays().get(chosen));
    int[] shape = array.shape();
    boolean scansFirst = shape.length == 3 && shape[0] != shape[1] && shape[1] == shape[2];
    int nodes = shape[scansFirst ? 1 : 0];
    int scans = shape.length == 2 ? 1 : shape[scansFirst ? 0 : 2];
    List<String> names = names(mat, chosen, nodes);
    Header header =
        Header.ofVertices(
            file + selection.selector(),
            (long) nodes * nodes,
            scans,
            new Contents(
                "",
                null,
                List.of(
                    IntStream.range(0, names.size())
                        .boxed()
                        .collect(Collectors.toMap(k -> k, names::get))),
                false));
    return new HeldImage(
        header,
        scan ->
            scansFirst
                ? array.values().strided(scan, scans)
                : array.values().part(scan * nodes * shape[1], nodes * nodes));
  }

  /**
   * CONN's Z has a row for each source, and a column for each source and then for further targets.
   */
  private static boolean isNetwork(MatFile mat, String name) {
    int[] shape = Objects.requireNonNull(mat.arrays().get(name)).shape();
    List<String> sources = mat.texts().getOrDefault("names", List.of());
    boolean ofConn =
        name.equals("Z")
            && sources.size() == shape[0]
            && Collections.indexOfSubList(mat.texts().getOrDefault("names2", List.of()), sources)
                == 0
            && shape[1] > shape[0];
    return shape.length <= 3
        && shape[1] > 1
        && (shape[0] == shape[1] || ofConn || (shape.length == 3 && shape[1] == shape[2]));
  }

  /** As DSI Studio and CONN call them, or QSIRecon, which begins each variable with its atlas. */
  private static List<String> names(MatFile mat, String matrix, int nodes) {
    return mat.texts().entrySet().stream()
        .filter(
            text ->
                text.getKey().matches("names?|labels")
                    || (text.getKey().endsWith("region_labels")
                        && matrix.startsWith(
                            StringUtils.removeEnd(text.getKey(), "region_labels"))))
        .filter(
            text -> text.getValue().size() == nodes && Set.copyOf(text.getValue()).size() == nodes)
        .max(Comparator.comparingInt(text -> text.getKey().length()))
        .map(Map.Entry::getValue)
        .orElse(List.of());
  }
}

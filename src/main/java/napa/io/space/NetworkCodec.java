package napa.io.space;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import napa.geometry.Network;
import napa.io.table.dialect.CsvWriter;
import napa.math.Vectors;
import org.apache.hadoop.fs.Path;

/** A map of a network is {@code name.csv}, a symmetric matrix with the names of its nodes. */
record NetworkCodec(Network network) implements Codec {
  @Override
  public Optional<MapWriter> maps() {
    return Optional.of(
        (storage, folder, name, byEdge, type) -> {
          try (CsvWriter csv = new CsvWriter(storage.create(new Path(folder, name + ".csv")))) {
            write(csv, byEdge);
          }
        });
  }

  private void write(CsvWriter csv, double[] byEdge) throws IOException {
    List<String> names = network.nodes().stream().map(Network.Node::name).toList();
    int n = names.size();
    double[] cells = Vectors.filled(n * n, Double.NaN);
    for (int edge = 0; edge < byEdge.length; edge++) {
      cells[network.first()[edge] * n + network.second()[edge]] = byEdge[edge];
      cells[network.second()[edge] * n + network.first()[edge]] = byEdge[edge];
    }
    csv.row(Stream.concat(Stream.of("node"), names.stream()).toList());
    for (int a = 0; a < n; a++) {
      csv.row(
          Stream.<Object>concat(
                  Stream.of(names.get(a)), Arrays.stream(cells, a * n, (a + 1) * n).boxed())
              .toList());
    }
  }
}

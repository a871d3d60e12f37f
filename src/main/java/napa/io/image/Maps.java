package napa.io.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import napa.geometry.Domain;
import napa.geometry.Mesh;
import napa.geometry.Network;
import napa.geometry.Surface;
import napa.geometry.Voxels;
import napa.io.Storage;
import napa.io.table.dialect.CsvWriter;
import org.apache.hadoop.fs.Path;

/** Writes a value for each location as an image that viewers can lay over the input. */
public final class Maps {
  private Maps() {}

  public static boolean canWrite(Domain domain) {
    return domain instanceof Voxels || domain instanceof Surface || domain instanceof Network;
  }

  /**
   * Writes {@code name.nii.gz} for voxels, {@code name.dscalar.nii} for CIFTI, and {@code
   * name.func.gii} or one {@code name.SERIES.func.gii} a series for a surface. A network gets
   * {@code name.csv}. What lies outside the domain is NaN, or 0 for {@link NiftiType#INT16}. GIFTI
   * is always float32, in which a value below 1.2e-38 is raised to that.
   */
  public static void write(
      Storage storage, Path folder, String name, Domain domain, double[] byLocation, NiftiType type)
      throws IOException {
    if (domain instanceof Voxels voxels) {
      try (OutputStream out = storage.create(new Path(folder, name + ".nii.gz"))) {
        Nifti.write(out, voxels.grid(), (slab, from) -> fill(slab, from, voxels, byLocation), type);
      }
    } else if (domain instanceof Surface surface && surface.cifti().isPresent()) {
      double[] values = missing(surface.cifti().get().size());
      int[] columns = surface.columns();
      for (int location = 0; location < columns.length; location++) {
        values[columns[location]] = byLocation[location];
      }
      try (OutputStream out = storage.create(new Path(folder, name + ".dscalar.nii"))) {
        CiftiWriter.write(out, surface.cifti().get(), name, values, type);
      }
    } else if (domain instanceof Surface surface) {
      for (int series = 0; series < surface.meshes().size(); series++) {
        Mesh mesh = surface.meshes().get(series);
        Path file = new Path(folder, name + infix(surface, series) + ".func.gii");
        try (OutputStream out = storage.create(file)) {
          GiftiWriter.write(out, mesh.structure(), byVertex(surface, series, byLocation, type));
        }
      }
    } else if (domain instanceof Network network) {
      try (CsvWriter csv = new CsvWriter(storage.create(new Path(folder, name + ".csv")))) {
        writeMatrix(csv, network, byLocation);
      }
    } else {
      throw new IllegalArgumentException("Only voxels, surfaces and networks have maps.");
    }
  }

  private static void fill(double[] slab, int from, Voxels voxels, double[] byLocation) {
    Arrays.fill(slab, Double.NaN);
    for (int location = 0; location < voxels.size(); location++) {
      int at = voxels.offset(location) - from;
      if (at >= 0 && at < slab.length) {
        slab[at] = byLocation[location];
      }
    }
  }

  private static void writeMatrix(CsvWriter csv, Network network, double[] byEdge)
      throws IOException {
    List<String> names = network.nodes().stream().map(Network.Node::name).toList();
    int n = names.size();
    double[] cells = missing(n * n);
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

  private static double[] byVertex(
      Surface surface, int series, double[] byLocation, NiftiType type) {
    double[] values = missing(surface.vertexCount(series));
    for (int location = 0; location < surface.size(); location++) {
      if (surface.series(location) == series) {
        values[surface.vertex(location)] = byLocation[location];
      }
    }
    return type == NiftiType.INT16 || type == NiftiType.OVERLAY
        ? Arrays.stream(values).map(value -> Double.isNaN(value) ? 0 : value).toArray()
        : values;
  }

  /** A series is the user's text, so it is escaped before it names a file. */
  private static String infix(Surface surface, int series) {
    return surface.seriesNames().isEmpty()
        ? ""
        : "." + URLEncoder.encode(surface.seriesNames().get(series), UTF_8);
  }

  private static double[] missing(int count) {
    double[] values = new double[count];
    Arrays.fill(values, Double.NaN);
    return values;
  }
}

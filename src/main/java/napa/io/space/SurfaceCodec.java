package napa.io.space;

import static java.nio.charset.StandardCharsets.UTF_8;
import static napa.io.space.SpaceFile.field;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import napa.geometry.BrainModels;
import napa.geometry.Mesh;
import napa.geometry.Surface;
import napa.io.Storage;
import napa.io.atlas.Anatomy;
import napa.io.atlas.SurfaceAnatomy;
import napa.io.image.CiftiWriter;
import napa.io.image.GiftiWriter;
import napa.io.image.NiftiType;
import napa.math.Vectors;
import napa.options.Options;
import org.apache.hadoop.fs.Path;

/**
 * A map of a surface is {@code name.dscalar.nii} for CIFTI, and otherwise {@code name.func.gii} or
 * one {@code name.SERIES.func.gii} a series. GIFTI is always float32, in which a value below
 * 1.2e-38 is raised to that.
 */
record SurfaceCodec(Surface surface) implements StoreCodec {
  @Override
  public Optional<MapWriter> maps() {
    return Optional.of(cifti().isPresent() ? this::writeCifti : this::writeGifti);
  }

  @Override
  public Anatomy anatomy(Storage storage, Options options) {
    return SurfaceAnatomy.read(storage, options, surface);
  }

  @Override
  public String contents() {
    return "values on a surface";
  }

  @Override
  public Optional<Fixed> fixed() {
    return Optional.of(new Fixed("surfaces, series or masks", "--surface, series and --mask"));
  }

  @Override
  public int[] topology() {
    return IntStream.concat(
            IntStream.range(0, surface.size()).map(surface::vertex),
            IntStream.of(surface.triangles()))
        .toArray();
  }

  @Override
  public Optional<BrainModels> cifti() {
    return surface.cifti();
  }

  @Override
  public String structure(int series) {
    return series < surface.meshes().size() ? surface.meshes().get(series).structure() : "";
  }

  @Override
  public void encode(ObjectNode space) {
    cifti()
        .ifPresent(cifti -> space.put("format_version", SpaceFile.VERSION).putPOJO("cifti", cifti));
    ArrayNode meshes = space.put("kind", "surface").putArray("meshes");
    for (Mesh mesh : surface.meshes()) {
      IntStream inside = locations(meshes.size()).map(surface::vertex);
      ObjectNode own = meshes.addObject().put("structure", mesh.structure());
      own.putPOJO("coordinates", mesh.coordinates()).putPOJO("triangles", mesh.triangles());
      SpaceFile.putMask(own, inside);
    }
  }

  static Surface decode(JsonNode space, List<String> series) throws IOException {
    List<Mesh> meshes = new ArrayList<>();
    List<BitSet> inside = new ArrayList<>();
    for (JsonNode mesh : space.required("meshes")) {
      meshes.add(
          new Mesh(
              field(mesh, "coordinates", double[].class),
              field(mesh, "triangles", int[].class),
              mesh.required("structure").asText()));
      inside.add(SpaceFile.mask(mesh));
    }
    return new Surface(
        meshes,
        inside,
        series,
        space.has("cifti") ? field(space, "cifti", BrainModels.class) : null);
  }

  private void writeCifti(
      Storage storage, Path folder, String name, double[] byLocation, NiftiType type)
      throws IOException {
    BrainModels cifti = cifti().orElseThrow();
    double[] values = Vectors.filled(cifti.size(), Double.NaN);
    int[] columns = cifti.columns(surface);
    IntStream.range(0, columns.length).forEach(at -> values[columns[at]] = byLocation[at]);
    try (OutputStream out = storage.create(new Path(folder, name + ".dscalar.nii"))) {
      CiftiWriter.write(out, cifti, name, values, type);
    }
  }

  private void writeGifti(
      Storage storage, Path folder, String name, double[] byLocation, NiftiType type)
      throws IOException {
    for (int series = 0; series < surface.meshes().size(); series++) {
      double[] values = Vectors.filled(surface.vertexCount(series), Double.NaN);
      locations(series).forEach(at -> values[surface.vertex(at)] = byLocation[at]);
      if (type == NiftiType.INT16 || type == NiftiType.OVERLAY) {
        Arrays.setAll(values, vertex -> Double.isNaN(values[vertex]) ? 0 : values[vertex]);
      }
      // A series is the user's text, so it is escaped before it names a file.
      String infix =
          surface.seriesNames().isEmpty()
              ? ""
              : "." + URLEncoder.encode(surface.seriesNames().get(series), UTF_8);
      try (OutputStream out = storage.create(new Path(folder, name + infix + ".func.gii"))) {
        GiftiWriter.write(out, structure(series), values);
      }
    }
  }

  private IntStream locations(int series) {
    return IntStream.range(0, surface.size()).filter(at -> surface.series(at) == series);
  }
}

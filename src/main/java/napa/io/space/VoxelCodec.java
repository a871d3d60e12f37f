package napa.io.space;

import static napa.io.space.SpaceFile.field;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import napa.geometry.Grid;
import napa.geometry.Template;
import napa.geometry.Voxels;
import napa.io.Storage;
import napa.io.atlas.Anatomy;
import napa.io.atlas.AnatomyFiles;
import napa.io.image.Nifti;
import napa.options.Options;
import napa.options.Planes;
import org.apache.hadoop.fs.Path;

/** A map of voxels is {@code name.nii.gz}. */
record VoxelCodec(Voxels voxels) implements StoreCodec {
  static final String KIND = "voxels";

  @Override
  public Optional<MapWriter> maps() {
    return Optional.of(
        (storage, folder, name, byLocation, type) -> {
          try (OutputStream out = storage.create(new Path(folder, name + ".nii.gz"))) {
            Nifti.write(out, voxels.grid(), (slab, from) -> fill(slab, from, byLocation), type);
          }
        });
  }

  @Override
  public Anatomy anatomy(Storage storage, Options options) {
    Codec.refuseSurfaceOptions(options);
    return AnatomyFiles.read(storage, options).on(voxels);
  }

  @Override
  public void requireSlices(Planes planes) {
    planes.indicesIn(voxels.grid());
  }

  @Override
  public String contents() {
    return "volumes";
  }

  @Override
  public Optional<Fixed> fixed() {
    return Optional.of(new Fixed("voxels in its mask", "--mask (or none)"));
  }

  @Override
  public Optional<Grid> grid() {
    return Optional.of(voxels.grid());
  }

  @Override
  public void encode(ObjectNode space) {
    space.put("kind", KIND).putPOJO("shape", voxels.grid().shape());
    space.putPOJO("affine", voxels.grid().affine());
    Template template = voxels.grid().template();
    space.put("format_version", SpaceFile.VERSION).put("unit", template.unit().ordinal());
    space.put("sform_code", template.sformCode()).put("qform_code", template.qformCode());
    SpaceFile.putMask(space, IntStream.range(0, voxels.size()).map(voxels::offset));
  }

  static Voxels decode(JsonNode space, int version) throws IOException {
    Template template =
        version == 1
            ? Template.UNKNOWN
            : new Template(
                Template.Unit.values()[space.required("unit").asInt()],
                space.required("sform_code").asInt(),
                space.required("qform_code").asInt());
    var grid =
        new Grid(
            field(space, "shape", int[].class), field(space, "affine", double[][].class), template);
    return new Voxels(grid, SpaceFile.mask(space)::get);
  }

  private void fill(double[] slab, int from, double[] byLocation) {
    Arrays.fill(slab, Double.NaN);
    for (int location = 0; location < voxels.size(); location++) {
      int at = voxels.offset(location) - from;
      if (at >= 0 && at < slab.length) {
        slab[at] = byLocation[location];
      }
    }
  }
}

package napa.io.cohort.images;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.BrainModels;
import napa.geometry.Domain;
import napa.geometry.Mesh;
import napa.geometry.Points;
import napa.geometry.Surface;
import napa.io.image.Alignment;
import napa.io.image.Header;
import napa.io.image.SurfaceFiles;
import napa.math.Vectors;
import napa.options.Option;
import napa.options.Options;

/**
 * The brain models of one CIFTI file, which all others must share. Each structure is a series, and
 * so is each parcel.
 *
 * @param columns each location's column in such a file
 */
record CiftiSpace(String referenceFile, BrainModels models, int[] columns) implements Space {
  static CiftiSpace of(String referenceFile, BrainModels models, Domain domain) {
    return new CiftiSpace(referenceFile, models, models.columns(domain));
  }

  /** All parcels, or else the vertices and voxels inside the mask whose column is wanted. */
  static Domain domain(
      String file, BrainModels cifti, Options input, Mask masks, IntPredicate wanted) {
    input.refuse("CIFTI, whose structures are the series", Option.SERIES);
    if (cifti.models().isEmpty()) {
      input.refuse("parcels", Option.SURFACE, Option.MASK);
      int count = cifti.parcels().size();
      return new Points(
          new double[][] {Vectors.of(count, parcel -> parcel + 1)},
          IntStream.range(0, count).toArray(),
          cifti.parcels());
    }
    List<String> names = cifti.models().stream().map(BrainModels.Model::name).toList();
    List<BrainModels.Model> sheets =
        cifti.models().stream()
            .filter(model -> model.vertexCount() > 0)
            .sorted(
                Comparator.comparing(
                    BrainModels.Model::name,
                    Comparator.comparing((String name) -> !name.startsWith("Cortex"))
                        .thenComparing(name -> name)))
            .toList();
    if (sheets.size()
        > input.get(Option.SURFACE).map(given -> given.split(",", -1).length).orElse(0)) {
      throw new InputException(
          "%s has values on the surfaces %s. Give their meshes as --surface LEFT,RIGHT, such as the midthickness."
              .formatted(
                  file,
                  String.join(" and ", sheets.stream().map(BrainModels.Model::name).toList())));
    }
    List<Mesh> meshes = new ArrayList<>();
    List<BitSet> inside = new ArrayList<>();
    for (BrainModels.Model model : cifti.models()) {
      int place = sheets.indexOf(model);
      Mesh read =
          place < 0
              ? cifti.voxels(model)
              : new SurfaceFiles(masks.storage(), input.value(Option.SURFACE), List.of())
                  .mesh(place, model.name(), model.vertexCount());
      Mesh mesh = new Mesh(read.coordinates(), read.triangles(), model.name());
      BitSet kept =
          masks.onMesh(
              input
                  .get(Option.MASK)
                  .map(given -> new SurfaceFiles(masks.storage(), given, List.of()))
                  // A mask of the cortex has no say on the voxels.
                  .filter(files -> place >= 0 || files.areCifti())
                  .map(files -> files.values(Math.max(0, place), mesh, place < 0)),
              mesh);
      int[] columns = model.columns();
      IntStream.range(0, columns.length).filter(vertex -> columns[vertex] < 0).forEach(kept::clear);
      meshes.add(mesh);
      inside.add(kept);
    }
    if (inside.stream().allMatch(BitSet::isEmpty)) {
      throw Mask.empty(input.get(Option.MASK).orElse(""));
    }
    Surface all = new Surface(meshes, inside, names, cifti);
    int[] columns = cifti.columns(all);
    return all.where(location -> wanted.test(columns[location]));
  }

  @Override
  public Optional<Alignment> align(Header image, int series) {
    BrainModels own = image.contents().cifti();
    if (own == null || !models.matches(own)) {
      throw new InputException(
          "%s does not have the structures, vertices and voxels of %s. Resample it first, as with wb_command -cifti-resample."
              .formatted(image.file(), referenceFile));
    }
    return Optional.of(IN_ORDER);
  }

  @Override
  public boolean holds(int fileSeries, int series) {
    return true;
  }

  @Override
  public int offset(Domain domain, Alignment alignment, int location) {
    return columns[location];
  }
}

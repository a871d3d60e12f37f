package napa.geometry;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import napa.math.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The vertices of one mesh a series that lie inside a mask, numbered by series and then by vertex.
 * In a CIFTI file a series can also be the voxels of a structure, whose mesh has no triangles.
 */
public final class Surface implements Domain {
  private final List<Mesh> meshes;
  private final List<String> seriesNames;
  private final @Nullable BrainModels cifti;
  private final int[] vertices;
  private final int[] seriesOf;

  /**
   * The vertices of each mesh that are {@code inside}.
   *
   * @param seriesNames one for each mesh, or none for a single mesh
   */
  public Surface(List<Mesh> meshes, List<BitSet> inside, List<String> seriesNames) {
    this(meshes, inside, seriesNames, null);
  }

  /** The same with a series for each of a CIFTI file's models. */
  public Surface(
      List<Mesh> meshes,
      List<BitSet> inside,
      List<String> seriesNames,
      @Nullable BrainModels cifti) {
    this.cifti = cifti;
    this.meshes = List.copyOf(meshes);
    this.seriesNames = List.copyOf(seriesNames);
    this.vertices = inside.stream().flatMapToInt(BitSet::stream).toArray();
    this.seriesOf =
        IntStream.range(0, meshes.size())
            .flatMap(series -> inside.get(series).stream().map(vertex -> series))
            .toArray();
  }

  /** The whole mesh of each series, masked vertices included. */
  public List<Mesh> meshes() {
    return meshes;
  }

  /** A location's number in the mesh of its series. */
  public int vertex(int location) {
    return vertices[location];
  }

  /** The same with only some of its locations. */
  public Surface where(IntPredicate kept) {
    List<BitSet> inside = Stream.generate(BitSet::new).limit(meshes.size()).toList();
    IntStream.range(0, size())
        .filter(kept)
        .forEach(location -> inside.get(seriesOf[location]).set(vertices[location]));
    return new Surface(meshes, inside, seriesNames, cifti);
  }

  @Override
  public Optional<Domain> narrowed(IntPredicate kept) {
    return Optional.of(where(kept));
  }

  @Override
  public UnaryOperator<double[]> smoothing(int[] locations, double sigma) {
    return new MeshSmoothing(this, locations, sigma);
  }

  public Optional<BrainModels> cifti() {
    return Optional.ofNullable(cifti);
  }

  public boolean isVoxels(int series) {
    return cifti != null && cifti.models().get(series).vertexCount() == 0;
  }

  public boolean hasTriangles(int series) {
    return meshes.get(series).triangles().length > 0;
  }

  @Override
  public int offset(int location) {
    return vertices[location];
  }

  @Override
  public Optional<NumberColumn> numberColumn() {
    return Optional.of(new NumberColumn("vertex", cifti != null));
  }

  @Override
  public @Nullable Integer number(int location) {
    return isVoxels(seriesOf[location]) ? null : vertices[location];
  }

  /** The offset of a voxel in the CIFTI file's volume. */
  public int voxelOffset(int location) {
    BrainModels file = cifti().orElseThrow();
    int[] ijk = file.models().get(seriesOf[location]).indices();
    int at = 3 * vertices[location];
    return ijk[at] + file.shape()[0] * (ijk[at + 1] + file.shape()[1] * ijk[at + 2]);
  }

  public int vertexCount(int series) {
    return meshes.get(series).vertexCount();
  }

  /** The three locations of each triangle in turn, for those that lie wholly inside the mask. */
  public int[] triangles() {
    int[] corners = corners();
    return IntStream.range(0, corners.length / 3)
        .filter(t -> corners[3 * t] >= 0 && corners[3 * t + 1] >= 0 && corners[3 * t + 2] >= 0)
        .flatMap(t -> Arrays.stream(corners, 3 * t, 3 * t + 3))
        .toArray();
  }

  /**
   * By location: a third of each of its triangles, also of those that the mask cuts. A voxel has
   * that of a face.
   */
  public double[] areas() {
    double face =
        cifti == null || cifti.shape().length == 0
            ? 0
            : Math.pow(cifti.grid().voxelVolume(), 2.0 / 3);
    List<double[]> byVertex = meshes.stream().map(Mesh::areas).toList();
    return Vectors.of(
        size(),
        location ->
            isVoxels(seriesOf[location])
                ? face
                : byVertex.get(seriesOf[location])[vertices[location]]);
  }

  /** The two locations of each edge in turn, the lower first, for edges inside the mask. */
  public int[] edges() {
    int[] corners = corners();
    LongStream.Builder pairs = LongStream.builder();
    for (int corner = 0; corner < corners.length; corner++) {
      int other = corners[corner % 3 == 2 ? corner - 2 : corner + 1];
      long lower = Math.min(corners[corner], other);
      if (lower >= 0 && other != corners[corner]) {
        pairs.add((lower << Integer.SIZE) | Math.max(corners[corner], other));
      }
    }
    long[] sorted = pairs.build().sorted().toArray();
    IntStream.Builder ends = IntStream.builder();
    for (int i = 0; i < sorted.length; i++) {
      if (i == 0 || sorted[i] != sorted[i - 1]) {
        ends.add((int) (sorted[i] >> Integer.SIZE)).add((int) sorted[i]);
      }
    }
    return ends.build().toArray();
  }

  @Override
  public int size() {
    return vertices.length;
  }

  @Override
  public int dimensions() {
    return 3;
  }

  @Override
  public double coordinate(int location, int axis) {
    return meshes.get(seriesOf[location]).coordinates()[3 * vertices[location] + axis];
  }

  @Override
  public List<String> seriesNames() {
    return seriesNames;
  }

  @Override
  public int series(int location) {
    return seriesOf[location];
  }

  /** The location at each corner of every triangle, or −1 where it is masked out. */
  private int[] corners() {
    int[][] locations = new int[meshes.size()][];
    for (int series = 0; series < locations.length; series++) {
      locations[series] = new int[vertexCount(series)];
      Arrays.fill(locations[series], -1);
    }
    for (int location = 0; location < size(); location++) {
      locations[seriesOf[location]][vertices[location]] = location;
    }
    return IntStream.range(0, locations.length)
        .flatMap(s -> Arrays.stream(meshes.get(s).triangles()).map(v -> locations[s][v]))
        .toArray();
  }

  @Override
  public boolean hasVoxels() {
    return cifti().filter(file -> file.shape().length > 0).isPresent();
  }

  @Override
  public String noun() {
    return hasVoxels() ? "grayordinates" : "vertices";
  }

  @Override
  public Neighbours neighbours(int connectivity) {
    return IntStream.range(0, meshes().size())
            .allMatch(series -> hasTriangles(series) || isVoxels(series))
        ? new Neighbours.OnMesh(this, connectivity)
        : new NearbyPoints(this);
  }

  @Override
  public String distanceUnit() {
    return "mm";
  }

  /** Vertices have an area, and a CIFTI file's voxels a volume. */
  @Override
  public List<PhysicalExtent> extents() {
    double[] areas = areas();
    Predicate<int[]> voxels = some -> Arrays.stream(some).anyMatch(at -> isVoxels(seriesOf[at]));
    var area =
        PhysicalExtent.area(
            some ->
                voxels.test(some) ? Double.NaN : Arrays.stream(Vectors.select(areas, some)).sum());
    if (!hasVoxels()) {
      return List.of(area);
    }
    double volume = cifti().orElseThrow().grid().voxelVolume();
    return List.of(
        area, PhysicalExtent.volume(some -> voxels.test(some) ? volume * some.length : Double.NaN));
  }

  @Override
  public double[] extentExponents(Axes tested) {
    return Vectors.of(meshes.size(), series -> isVoxels(series) ? 0.5 : 1);
  }

  @Override
  public Optional<MeshScale> meshScale(int[] tested, Axes straight) {
    return MeshScale.of(this, tested, straight);
  }

  @Override
  public Optional<MeshKernels> meshKernels(int[] locations) {
    int series = seriesOf[locations[0]];
    if (!hasTriangles(series)) {
      return Optional.empty();
    }
    Geodesics mesh = Geodesics.of(meshes.get(series));
    int[] own = Vectors.select(vertices, locations);
    return Optional.of((width, cutoff, spacing) -> MeshSums.of(mesh, own, width, cutoff, spacing));
  }
}

package napa.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.math.Numerals;
import org.jspecify.annotations.Nullable;

/**
 * The locations that a cohort could be tested at, numbered from 0 in the order of the result
 * tables. The locations of one series are numbered consecutively.
 */
public sealed interface Domain extends Serializable permits Voxels, Surface, Points, Domain.Named {
  List<String> AXES = List.of("x", "y", "z");

  int size();

  /** The number of coordinates, 1 to 3; or 0 where the locations have only names. */
  int dimensions();

  default boolean isSpatial() {
    return dimensions() > 0;
  }

  /** The plural for locations of this kind. */
  default String noun() {
    return dimensions() == 1 ? "positions" : "locations";
  }

  /** The columns of the results that name a location, before its coordinates. */
  default List<String> labelColumns() {
    return seriesNames().isEmpty() ? List.of() : List.of("series");
  }

  default String label(int location, int column) {
    return seriesNames().get(series(location));
  }

  /** A column of the results with each location's {@link #number}. */
  record NumberColumn(String name, boolean nullable) {}

  default Optional<NumberColumn> numberColumn() {
    return Optional.empty();
  }

  /** The number by which other programs know a location, if it has one. */
  default @Nullable Integer number(int location) {
    return null;
  }

  /** The unit of {@link #coordinate}. It is empty if unknown, as a table's is. */
  default String distanceUnit() {
    return "";
  }

  /** The unit that is printed with a {@link #position} in a scanner's or template's frame. */
  default String positionUnit() {
    return "";
  }

  /** The physical measures of a set of locations, the main one first. */
  default List<PhysicalExtent> extents() {
    return List.of();
  }

  /** Whether the locations are known to lie on a lattice, however little of it they fill. */
  default boolean liesOnLattice() {
    return false;
  }

  /** Whether locations can touch, and so form clusters. */
  default boolean hasNeighbours() {
    return true;
  }

  /**
   * Whether any location is a voxel, as some of a CIFTI file are. Only those have a connectivity.
   */
  default boolean hasVoxels() {
    return false;
  }

  /** Which locations touch. The connectivity is how many neighbours a voxel has: 6, 18 or 26. */
  default Neighbours neighbours(int connectivity) {
    return new NearbyPoints(this);
  }

  /** Whether some locations are mostly one voxel thick, as a skeleton is. */
  default boolean areThin(int[] locations) {
    return false;
  }

  /** TFCE's usual exponent E of a cluster's extent: one for all locations, or one a series. */
  default double[] extentExponents(Axes tested) {
    boolean solid = Arrays.stream(tested.counts()).filter(count -> count > 1).count() == 3;
    return new double[] {solid ? 0.5 : 1};
  }

  /** The nodes that the locations share, where evidence spreads through those. */
  default Optional<Incidence> incidence() {
    return Optional.empty();
  }

  /** The scales of the tested locations along their meshes, if any of them has an area. */
  default Optional<MeshScale> meshScale(int[] tested, Axes straight) {
    return Optional.empty();
  }

  /** Kernels along the mesh of some locations of one series, if that has triangles. */
  default Optional<MeshKernels> meshKernels(int[] locations) {
    return Optional.empty();
  }

  /** The same with only some of its locations, in their order. None unless they are an image's. */
  default Optional<Domain> narrowed(IntPredicate kept) {
    return Optional.empty();
  }

  /** Smooths the values of some locations of one series by a Gaussian along their mesh. */
  default UnaryOperator<double[]> smoothing(int[] locations, double sigma) {
    throw new InputException(
        "--smooth needs volumes or surfaces, and these %s have no distances in millimetres."
            .formatted(noun()));
  }

  /** Where a location lies in an image of its series. */
  default int offset(int location) {
    return location;
  }

  /** Where a location lies in an atlas, which may also cover what is outside the mask. */
  default int atlasIndex(int location) {
    return location;
  }

  /** Indices into an atlas, among them all of the location's series within some distance. */
  default IntStream atlasIndicesNear(int location, double reach) {
    return IntStream.range(0, size()).filter(other -> series(other) == series(location));
  }

  /** The {@link #position} of an index into an atlas. */
  default double atlasPosition(int index, int axis) {
    return position(index, axis);
  }

  /** A coordinate in the frame in which distances are measured. Without any, the first is 0. */
  double coordinate(int location, int axis);

  /** A coordinate as results report it: world millimetres for images. */
  default double position(int location, int axis) {
    return coordinate(location, axis);
  }

  /** The names of the series, or none when all locations belong together. */
  default List<String> seriesNames() {
    return List.of();
  }

  /** An index into {@link #seriesNames}, or 0 when there are none. */
  default int series(int location) {
    return 0;
  }

  /** A location for a message, such as "x = 3, y = 7 in left". */
  default String describe(int location) {
    return IntStream.range(0, dimensions())
            .mapToObj(axis -> AXES.get(axis) + " = " + Numerals.brief(position(location, axis), 7))
            .collect(Collectors.joining(", "))
        + (seriesNames().isEmpty() ? "" : " in " + seriesNames().get(series(location)));
  }

  /** Locations that have only names. */
  sealed interface Named extends Domain permits Network, Regions {
    @Override
    default int dimensions() {
      return 0;
    }

    @Override
    default double coordinate(int location, int axis) {
      return 0;
    }
  }
}

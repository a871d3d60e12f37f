package napa.procedure.calibrated;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import napa.geometry.Axes;
import napa.geometry.Domain;
import napa.geometry.Gaussian;
import napa.geometry.Locations;
import napa.geometry.MeshKernels;
import napa.geometry.SeparateSeries;
import napa.geometry.Smoother;
import napa.options.KernelAccuracy;
import napa.shard.TestedLocations;

/**
 * The spatial kernels of {@code calibrated}: S for the rates of hits, C for the close neighbours,
 * and the two regions' G.
 *
 * @param hasNear whether there are the last three: they need shuffles, and locations that lie some
 *     distance apart
 */
record Kernels(Scale scale, boolean binned, boolean hasNear) implements Serializable {
  private static final double BINS_PER_WIDTH = 1.5;

  /**
   * Any finer, and the lattice of so narrow a kernel would have about as many nodes as the grid.
   */
  private static final double REGION_BINS_PER_WIDTH = 1;

  /** On a mesh a site belongs to one landmark alone, so they lie closer than a lattice's nodes. */
  private static final double LANDMARKS_PER_BIN = 1.3;

  /** The operations that exact sums may cost over all labellings: a second or two. */
  private static final double AFFORDABLE = 2e8;

  enum Kind {
    WIDE,
    CLOSE,
    REGION,
    WIDE_REGION
  }

  static Kernels of(Scale scale, double m, KernelAccuracy accuracy, int shuffles) {
    // An exact sum costs about this much: pair by pair, or axis by axis.
    double cost =
        scale.alongMesh() || scale.axes().scattered()
            ? m * m
            : m * Arrays.stream(scale.axes().counts()).sum();
    return new Kernels(
        scale,
        accuracy.resolve(cost * Math.max(200, shuffles + 1) <= AFFORDABLE) == KernelAccuracy.FAST,
        shuffles > 0 && Double.isFinite(scale.spacing()));
  }

  /** Lays each kind over all tested locations, series by series. */
  Map<Kind, Smoother> lay(TestedLocations tested) {
    List<Map<Kind, Smoother>> bySeries =
        tested.series().stream().map(span -> lay(tested.domain(), tested.sites(span))).toList();
    return byKind(
        kind ->
            SeparateSeries.of(
                tested.series(), bySeries.stream().map(laid -> laid.get(kind)).toList()));
  }

  private Map<Kind, Smoother> lay(Domain domain, Locations sites) {
    Optional<MeshKernels> mesh =
        scale.alongMesh() ? domain.meshKernels(sites.locations()) : Optional.empty();
    if (mesh.isEmpty()) {
      return byKind(
          kind ->
              straight(kind)
                  .over(sites, kind == Kind.WIDE ? HitRates.CHANNELS : kind == Kind.CLOSE ? 1 : 2));
    }

    Map<Kind, Smoother> laid = new EnumMap<>(Kind.class);
    for (Kind kind : kinds().toList()) {
      double width = width(kind, scale.bandwidth(), scale.spacing());
      double bins = kind == Kind.WIDE ? BINS_PER_WIDTH : REGION_BINS_PER_WIDTH;
      double cutoff =
          width * (binned || kind == Kind.CLOSE ? 3.005 : kind == Kind.WIDE ? 7 : 5.001);
      laid.put(
          kind,
          binned && kind == Kind.REGION
              ? laid.get(Kind.CLOSE)
              : mesh.get().lay(width, cutoff, binned ? width / bins / LANDMARKS_PER_BIN : 0));
    }
    return laid;
  }

  private Gaussian straight(Kind kind) {
    Axes axes = scale.axes();
    double width = width(kind, scale.straightBandwidth(), axes.spacing());
    double bins = !binned ? 0 : kind == Kind.REGION ? REGION_BINS_PER_WIDTH : BINS_PER_WIDTH;
    if (kind == Kind.CLOSE) {
      return new Gaussian(width, 6.01 * axes.spacing(), axes.scattered() ? bins : 0, axes);
    }
    return binned || kind == Kind.WIDE
        ? Gaussian.of(width, bins, axes)
        : new Gaussian(width, 5.001 * width, 0, axes);
  }

  private Map<Kind, Smoother> byKind(Function<Kind, Smoother> kernel) {
    return kinds().collect(Collectors.toMap(kind -> kind, kernel));
  }

  private Stream<Kind> kinds() {
    return Stream.of(Kind.values()).filter(kind -> hasNear || kind == Kind.WIDE);
  }

  private static double width(Kind kind, double bandwidth, double spacing) {
    return kind == Kind.WIDE ? bandwidth / 2 : (kind == Kind.WIDE_REGION ? 4 : 2) * spacing;
  }
}

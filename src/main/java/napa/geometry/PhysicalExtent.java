package napa.geometry;

import java.util.function.ToDoubleFunction;

/** A measure of sets of locations, in millimetres to some power. */
public record PhysicalExtent(String column, String unit, ToDoubleFunction<int[]> measure) {
  static PhysicalExtent area(ToDoubleFunction<int[]> measure) {
    return new PhysicalExtent("area_mm2", "mm²", measure);
  }

  static PhysicalExtent volume(ToDoubleFunction<int[]> measure) {
    return new PhysicalExtent("volume_mm3", "mm³", measure);
  }

  /** NaN for locations that have no such measure, as voxels have no area. */
  public double of(int[] locations) {
    return measure.applyAsDouble(locations);
  }
}

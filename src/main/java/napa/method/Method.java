package napa.method;

import static napa.method.Tuning.AUXILIARY_BANDWIDTH;
import static napa.method.Tuning.SPATIAL_BANDWIDTH;
import static napa.method.Tuning.TAU;

import java.util.Arrays;
import java.util.function.Function;
import napa.method.calibrated.Calibrated;

/** The procedures that a user can choose, with the tuning that each of them uses. */
public enum Method {
  CALIBRATED(SPATIAL_BANDWIDTH),
  NAPA(SPATIAL_BANDWIDTH, AUXILIARY_BANDWIDTH, TAU),
  LAWS(SPATIAL_BANDWIDTH, TAU),
  GAP(TAU),
  GAP_LAWS(SPATIAL_BANDWIDTH, TAU),
  BH;

  private final int tuning;

  Method(Tuning... used) {
    this.tuning = Arrays.stream(used).mapToInt(setting -> 1 << setting.ordinal()).sum();
  }

  public boolean uses(Tuning setting) {
    return (tuning >> setting.ordinal() & 1) == 1;
  }

  public Decision decide(Evidence evidence) {
    Function<Evidence, Decision> procedure =
        switch (this) {
          case CALIBRATED -> Calibrated::decide;
          case NAPA -> PublishedNapa::decide;
          case LAWS -> Laws::decide;
          case GAP -> Gap::decide;
          case GAP_LAWS -> GapLaws::decide;
          case BH -> BenjaminiHochberg::decide;
        };
    return procedure.apply(evidence);
  }

  @Override
  public String toString() {
    return Names.of(this);
  }
}

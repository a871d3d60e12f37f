package napa.report.figure;

import java.util.List;
import java.util.Optional;
import napa.geometry.Network;
import napa.report.findings.Area;
import napa.report.findings.Findings;

/** The figures of one kind of domain. */
public interface Drawings {
  static Drawings of(Findings findings) {
    if (findings.domain() instanceof Network network) {
      return new NetworkFigures(findings, network);
    }
    return findings.domain().isSpatial()
        ? new SpatialFigures(findings)
        : new RegionFigures(findings);
  }

  /** Where the discoveries are. The first says most. */
  List<Figure> ofEvidence(Layer evidence, List<Area> clusters);

  /** A smaller figure of the weights or the prior, where that can say anything. */
  default Optional<Figure> ofLayer(String name, Layer layer, String meaning) {
    return Optional.empty();
  }
}

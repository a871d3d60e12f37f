package napa.report.figure;

import java.util.List;
import java.util.Optional;
import napa.report.findings.DiscoverySet;

/** The figures of one kind of domain. */
public interface Drawings {

  /** Where the discoveries are. The first says most. */
  List<Figure> ofEvidence(Layer evidence, List<DiscoverySet> clusters);

  /** A smaller figure of the weights or the prior, where that can say anything. */
  default Optional<Figure> ofLayer(String name, Layer layer, String meaning) {
    return Optional.empty();
  }
}

package napa.method;

import java.util.HashMap;
import java.util.Map;

/** The LAWS rule on GAP's weighted p-values, with π from LAWS on the original ones. */
final class GapLaws {
  private GapLaws() {}

  static Decision decide(Evidence evidence) {
    Screening screening = evidence.once(Screening.class, Screening::of);
    if (screening.foundNothing()) {
      return screening.noDiscoveries();
    }
    Gap gap = evidence.once(Gap.class, Gap::of);
    Laws laws = evidence.once(Laws.class, Laws::of);
    Map<String, Object> parameters = new HashMap<>(gap.parameters());
    parameters.putAll(laws.parameters());
    return OddsRule.decide(evidence, gap.tiles(), laws.priors(), parameters);
  }
}

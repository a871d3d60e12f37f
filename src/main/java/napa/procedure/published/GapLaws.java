package napa.procedure.published;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import napa.options.Option;
import napa.procedure.TestProblem;

/** The LAWS rule on GAP's weighted p-values, with π from LAWS on the original ones. */
public final class GapLaws extends Published {
  public GapLaws() {
    super(
        "gap-laws",
        "GAP (Xia, Cai and Sun) followed by LAWS (Cai, Sun and Xia)",
        "in three groups of an auxiliary statistic, and then by location");
  }

  @Override
  public List<Option<?>> options() {
    return List.of(Option.SPATIAL_BANDWIDTH, Option.TAU, Option.KERNEL);
  }

  @Override
  Weighted weigh(TestProblem problem, Screening screening) {
    Gap.Grouped gap = Gap.group(problem, screening);
    Laws.Priors laws = Laws.priors(problem, screening);
    Map<String, Object> parameters = new HashMap<>(gap.parameters());
    parameters.putAll(laws.parameters());
    return OddsRule.decide(problem, gap.tiles(), laws.priors(), parameters);
  }
}

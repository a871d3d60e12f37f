package napa.procedure.familywise;

import napa.math.Vectors;
import napa.procedure.TestProblem;

/** Each location's own |z|. */
public final class MaxT extends FamilyWise {
  @Override
  public String name() {
    return "max-t";
  }

  @Override
  Enhancer enhancer(TestProblem problem) {
    return (z, graph) -> Vectors.of(z.length, i -> Math.abs(z[i]));
  }

  @Override
  String statistic(TestProblem problem) {
    return "the absolute score at each location";
  }

  @Override
  String claim() {
    return "The error rate holds for every single location.";
  }
}

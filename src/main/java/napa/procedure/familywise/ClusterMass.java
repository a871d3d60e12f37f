package napa.procedure.familywise;

import java.util.List;
import java.util.Optional;
import napa.geometry.Domain;
import napa.geometry.Graph;
import napa.math.Numerals;
import napa.math.Tails;
import napa.options.Alternative;
import napa.options.Option;
import napa.procedure.TestProblem;

/** The sum of |z| over a location's connected set of one sign with p ≤ {@code --cluster-p}. */
public final class ClusterMass extends FamilyWise {
  @Override
  public String name() {
    return "cluster-mass";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(Option.PERMUTATIONS, Option.SEED, Option.CLUSTER_P);
  }

  @Override
  public Optional<String> objection(Domain domain) {
    return needsNeighbours(domain);
  }

  @Override
  Enhancer enhancer(TestProblem problem) {
    double p =
        problem.options().value(Option.CLUSTER_P)
            * (problem.alternative() == Alternative.TWO_SIDED ? 1 : 2);
    double least = Math.max(Double.MIN_NORMAL, p < 1 ? Tails.normalScore(p) : 0);
    return (z, graph) -> masses(z, graph.get(), least);
  }

  @Override
  String statistic(TestProblem problem) {
    return "the mass of each cluster formed at p ≤ "
        + Numerals.label(problem.options().value(Option.CLUSTER_P))
        + (problem.domain().incidence().isPresent()
            ? ", a variant of the network-based statistic (Zalesky et al. 2010)"
            : "");
  }

  @Override
  String claim() {
    return "The error rate holds for clusters: each has an effect somewhere, but not necessarily throughout.";
  }

  static double[] masses(double[] z, Graph graph, double least) {
    double[] masses = new double[z.length];
    int[] members = new int[z.length];
    boolean[] seen = new boolean[z.length];
    for (int seed = 0; seed < z.length; seed++) {
      if (Math.abs(z[seed]) >= least && !seen[seed]) {
        double sign = Math.signum(z[seed]);
        double mass = 0;
        int count = 0;
        members[count++] = seed;
        seen[seed] = true;
        for (int k = 0; k < count; k++) {
          mass += sign * z[members[k]];
          for (int link = graph.starts()[members[k]];
              link < graph.starts()[members[k] + 1];
              link++) {
            int next = graph.neighbours()[link];
            if (sign * z[next] >= least && !seen[next]) {
              seen[next] = true;
              members[count++] = next;
            }
          }
        }
        for (int k = 0; k < count; k++) {
          masses[members[k]] = mass;
        }
      }
    }
    return masses;
  }
}

package napa.procedure.published;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import napa.geometry.Domain;
import napa.procedure.Cautions;
import napa.procedure.Decision;
import napa.procedure.Procedure;
import napa.procedure.ProcedureReport;
import napa.procedure.TestProblem;
import napa.shard.Shards;
import napa.shard.Tile;

/** What the paper's procedures share: their statistics, their caution and their wording. */
abstract class Published implements Procedure {
  private final String name;
  private final String title;
  private final String basis;

  /** Tiles with their q, and what the procedure chose on the way. */
  record Weighted(Shards<Tile> tiles, Map<String, Object> parameters) {}

  /** Takes the procedure as a paper names it, and what its weights come from, if it has any. */
  Published(String name, String title, String basis) {
    this.name = name;
    this.title = title;
    this.basis = basis;
  }

  abstract Weighted weigh(TestProblem problem, Screening screening);

  @Override
  public String name() {
    return name;
  }

  @Override
  public Optional<String> objection(Domain domain) {
    return Optional.of(
            "needs coordinates, which %s do not have. Use the default method, or bh"
                .formatted(domain.noun()))
        .filter(reason -> basis.contains("location") && !domain.isSpatial());
  }

  @Override
  public Decision decide(TestProblem problem) {
    Shards<Tile> tests = PaperTests.of(problem).tiles();
    // Without weights there is nothing to screen for, so every p passes.
    Screening screening = basis.isEmpty() ? new Screening(tests, 1) : Screening.of(problem, tests);
    Weighted weighted =
        screening.foundNothing() ? screening.noDiscoveries() : weigh(problem, screening);
    return new Decision(
        weighted.tiles,
        report(weighted.parameters, PaperTests.apply(problem)),
        Cautions.ofPublished(name));
  }

  ProcedureReport report(Map<String, Object> parameters, boolean plain) {
    return new Applied(title, basis, parameters, plain);
  }

  private record Applied(
      String title, String basis, Map<String, Object> parameters, boolean usesNormalTest)
      implements ProcedureReport {
    @Override
    public List<String> methods(Terms terms) {
      if (basis.isEmpty()) {
        return List.of("We applied " + title + ".");
      }
      List<String> sentences = new ArrayList<>();
      sentences.add(
          "We applied %s, which weights p-values %s%s.".formatted(title, basis, tuning(terms)));
      if (terms.hasSubjects() && !usesNormalTest) {
        sentences.add(
            "The program's own test and auxiliary statistics for this design were used in place of the published statistics.");
      }
      if (parameters.isEmpty() && !terms.inGeneral()) {
        sentences.add("The screening step rejected nothing, so no weights were estimated.");
      }
      return sentences;
    }

    @Override
    public String weights() {
      if (basis.isEmpty()) {
        return "None: every p-value counts alike.";
      }
      return parameters.isEmpty()
          ? "None: screening at level 0.9 rejected nothing, so no weights could be estimated."
          : "P-values were weighted " + basis + ".";
    }

    @Override
    public boolean usesAuxiliary() {
      return basis.contains("auxiliary");
    }
  }
}

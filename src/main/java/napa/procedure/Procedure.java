package napa.procedure;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import napa.geometry.Domain;
import napa.model.Shuffles;
import napa.options.Option;
import napa.options.Options;

/** A way from each location's statistics to discoveries. {@code Procedures} lists them all. */
public interface Procedure extends Serializable {
  /** As {@code --method} takes it. */
  String name();

  /** Those that it uses, besides α and the alternative. */
  List<Option<?>> options();

  /** The relabellings that it needs. */
  default Shuffles shuffles(Options options) {
    return Shuffles.NONE;
  }

  /** Why it cannot run on such locations, if it cannot. */
  default Optional<String> objection(Domain domain) {
    return Optional.empty();
  }

  Decision decide(TestProblem problem);
}

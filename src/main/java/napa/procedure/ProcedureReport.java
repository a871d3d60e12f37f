package napa.procedure;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import napa.math.Numerals;

/** What a procedure says of its own run. */
public interface ProcedureReport extends Serializable {
  /** The p-value of no difference anywhere. */
  record GlobalTest(double p, int shuffles) implements Serializable {}

  /**
   * What the sentences need to know of the run.
   *
   * @param unit that of lengths, with a space before it, or nothing
   * @param relabellings such as "permutations of the group labels"
   * @param inGeneral whether the sentences must fit all tests of a run, whatever each one chose
   */
  record Terms(String unit, String relabellings, boolean hasSubjects, boolean inGeneral) {}

  /** What it chose, by the names in summary.json. A length that does not exist is infinite. */
  Map<String, Object> parameters();

  /** Its part of the methods paragraph. */
  List<String> methods(Terms terms);

  /** How the p-values were weighted, in a sentence or two. */
  String weights();

  default Optional<GlobalTest> globalTest() {
    return Optional.empty();
  }

  /** How far its result hangs on the seed, if it measures that. */
  default Optional<Stability> stability() {
    return Optional.empty();
  }

  /** The name of the weighting that it kept, if it had a choice. */
  default Optional<String> weighting() {
    return Optional.empty();
  }

  /** A sentence on what became of each test before it was weighted. */
  default Optional<String> scoring() {
    return Optional.empty();
  }

  /** What a discovery allows to be said, if α is the family-wise error rate and not the FDR. */
  default Optional<String> familyWiseClaim() {
    return Optional.empty();
  }

  /** For a family-wise method, each labelling's largest enhanced value; the observed one first. */
  default double[] largest() {
    return new double[0];
  }

  default boolean holdsInEachDirection() {
    return false;
  }

  /** Whether the statistic is the paper's z, and not a t. */
  default boolean usesNormalTest() {
    return false;
  }

  boolean usesAuxiliary();

  /** The tuning among the parameters, in brackets, or nothing. */
  default String tuning(Terms terms) {
    List<String> parts = new ArrayList<>();
    for (String[] part :
        new String[][] {
          {"h_s", "bandwidth ", terms.unit},
          {"h_u", "auxiliary bandwidth ", ""},
          {"tau", "screening threshold τ = ", ""}
        }) {
      if (parameters().get(part[0]) instanceof Double value && Double.isFinite(value)) {
        parts.add(part[1] + Numerals.brief(value, 3) + part[2]);
      }
    }
    if ("mesh".equals(parameters().get("distance"))) {
      parts.add("distances measured along the surface");
    }

    return parts.isEmpty() || terms.inGeneral ? "" : " (" + String.join(", ", parts) + ")";
  }
}

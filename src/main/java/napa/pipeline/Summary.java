package napa.pipeline;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import napa.model.Untested;
import napa.options.Alternative;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.Correction;
import napa.procedure.ProcedureReport;
import napa.subjects.Hypothesis;
import napa.subjects.Participants;
import napa.subjects.Specification;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a run as a whole.
 *
 * @param participants none for ready-made statistics
 * @param increases the discoveries with case above control
 * @param isShrunken whether the effect sizes were also shrunk for their selection
 * @param comparison the chosen method, and then each that it is compared with
 * @param correction for the other tests of the run, if there was any
 */
public record Summary(
    Specification specification,
    @Nullable Participants participants,
    int tested,
    Map<Untested, Integer> untested,
    long increases,
    long decreases,
    boolean isShrunken,
    ProcedureReport report,
    List<Compared> comparison,
    List<String> warnings,
    @Nullable Correction correction)
    implements Serializable {

  /** One method's discoveries, and how many of them each compared method shares. */
  public record Compared(String method, long discoveries, List<Long> shared)
      implements Serializable {}

  /** The direction of every difference, in the user's labels, such as "patient − control". */
  public String contrast() {
    return hypothesis()
        .map(test -> test.wording().title())
        .orElse(
            specification.cases().orElse("case")
                + " − "
                + specification.controls().orElse("control"));
  }

  public Options options() {
    return specification.options();
  }

  /** Whether the tables have the columns of two groups, as they do for ready-made tests too. */
  public boolean isByGroup() {
    return hypothesis().map(Hypothesis::isByGroup).orElse(true);
  }

  /** Whether the rate holds among the increases alone, and among the decreases alone. */
  public boolean holdsInEachDirection() {
    return report.holdsInEachDirection()
        && options().value(Option.ALTERNATIVE) == Alternative.TWO_SIDED
        && (participants != null || discoveries() == increases + decreases)
        && hypothesis().map(Hypothesis::isSigned).orElse(true);
  }

  /** The one that was fitted. A design file has none. */
  public Optional<String> formula() {
    return hypothesis().map(Hypothesis::formula).filter(text -> !text.isEmpty());
  }

  Summary corrected(Correction by, Counts counts) {
    boolean signed = increases + decreases > 0;
    List<String> all = new ArrayList<>(warnings);
    report
        .globalTest()
        .filter(test -> (test.shuffles() + 1) * options().value(Option.ALPHA) < by.tests())
        .ifPresent(
            test ->
                all.add(
                    "With %d shuffles, an effect in only one of the %d tests may not reach the corrected level. Leave --permutations out; if it is not given, more subjects are needed."
                        .formatted(test.shuffles(), by.tests())));
    return new Summary(
        specification,
        participants,
        tested,
        untested,
        signed ? counts.increases() : 0,
        signed ? counts.decreases() : 0,
        isShrunken,
        report,
        counts.comparison(comparison.stream().map(Compared::method).toList()),
        all,
        by);
  }

  /** The α within this test. */
  public double level() {
    return correction == null ? options().value(Option.ALPHA) : correction.level();
  }

  /** The same for a test that was not selected too, had it been. */
  public double levelIfSelected() {
    return correction == null || level() > 0
        ? level()
        : options().value(Option.ALPHA) * selectedWithIt() / correction.tests();
  }

  /** How many tests are selected if this one is, which sets the level that it is judged at. */
  public int selectedWithIt() {
    return correction == null ? 1 : correction.selected() + (correction.level() > 0 ? 0 : 1);
  }

  public Optional<Double> stability() {
    return report.stability().map(own -> own.overlap(selectedWithIt()));
  }

  public Optional<Boolean> isSettled() {
    return report.stability().map(own -> own.isSettled(selectedWithIt()));
  }

  /** Whether it is a joint test or a conjunction. */
  public boolean isCombined() {
    return hypothesis().filter(Hypothesis::isCombined).isPresent();
  }

  public boolean isConjunction() {
    return hypothesis().filter(test -> test.kind() == Hypothesis.Kind.CONJUNCTION).isPresent();
  }

  public String method() {
    return comparison.get(0).method;
  }

  public long discoveries() {
    return comparison.get(0).discoveries;
  }

  public Optional<Double> globalP() {
    return report.globalTest().map(ProcedureReport.GlobalTest::p);
  }

  public Optional<Hypothesis> hypothesis() {
    return Optional.ofNullable(participants).map(Participants::hypothesis);
  }

  public String errorRate() {
    return report.familyWiseClaim().isPresent() ? "family-wise error rate" : "false discovery rate";
  }
}

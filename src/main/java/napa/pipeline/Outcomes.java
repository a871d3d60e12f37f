package napa.pipeline;

import napa.procedure.Correction;
import napa.options.Option;
import java.util.ArrayList;
import java.util.List;
import napa.options.Options;

/**
 * The finished tests of a run.
 *
 * @param options those of the whole run
 */
public record Outcomes(Options options, List<Entry> tests) implements AutoCloseable {
  /**
   * One test of one measure.
   *
   * @param globalP Simes's, for a method that has none of its own; NaN if this is the only test
   */
  public record Entry(String test, String measure, double globalP, Outcome outcome) {
    public String name() {
      return measure.isEmpty() ? test : test.isEmpty() ? measure : measure + ": " + test;
    }
  }

  static Outcomes of(Outcome only) {
    return new Outcomes(
        only.summary().options(),
        List.of(new Entry(only.summary().contrast(), "", Double.NaN, only)));
  }

  /** Holds the error rate over all the tests, unless they are to stay separate. */
  static Outcomes corrected(Options options, List<DecidedTest> tests) {
    if (tests.size() == 1) {
      return of(tests.get(0).outcome());
    }
    List<Correction.Evidence> evidence =
        tests.stream().map(test -> Correction.Evidence.of(test.outcome().summary().report(), test.outcome().tiles(), test.labellings())).toList();
    List<Correction> corrections = Correction.of(evidence, options.value(Option.ALPHA));
    boolean separate = options.value(Option.ACROSS_TESTS) == Option.AcrossTests.SEPARATE;
    List<Entry> entries = new ArrayList<>();
    for (int k = 0; k < tests.size(); k++) {
      DecidedTest test = tests.get(k);
      entries.add(new Entry(test.name(), test.measure(), evidence.get(k).globalP(), separate ? test.outcome() : test.outcome().corrected(corrections.get(k))));
    }
    return new Outcomes(options, entries);
  }

  public boolean areSeveral() {
    return tests.size() > 1;
  }

  public Outcome first() {
    return tests.get(0).outcome;
  }

  @Override
  public void close() {
    tests.forEach(test -> test.outcome.workspace().close());
  }
}

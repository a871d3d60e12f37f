package napa.pipeline;

import java.util.ArrayList;
import java.util.List;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.Correction;

/**
 * The finished tests of a run.
 *
 * @param options those of the whole run
 */
public record RunResult(Options options, List<Entry> tests) implements AutoCloseable {
  /**
   * One test of one measure.
   *
   * @param globalP Simes's, for a method that has none of its own; NaN if this is the only test
   */
  public record Entry(String test, String measure, double globalP, TestResult testResult) {
    public String name() {
      return measure.isEmpty() ? test : test.isEmpty() ? measure : measure + ": " + test;
    }
  }

  static RunResult of(TestResult only) {
    return new RunResult(
        only.summary().options(),
        List.of(new Entry(only.summary().contrast(), "", Double.NaN, only)));
  }

  /** Holds the error rate over all the tests, unless they are to stay separate. */
  static RunResult corrected(Options options, List<DecidedTest> tests) {
    if (tests.size() == 1) {
      return of(tests.get(0).testResult());
    }
    List<Correction.Evidence> evidence =
        tests.stream()
            .map(
                test ->
                    Correction.Evidence.of(
                        test.testResult().summary().report(),
                        test.testResult().tiles(),
                        test.labellings()))
            .toList();
    // A conjunction comes last, and its rate is held on its own.
    int together = tests.size() - (options.isOn(Option.CONJUNCTION) ? 1 : 0);
    List<Correction> corrections =
        Correction.of(evidence.subList(0, together), options.value(Option.ALPHA));
    boolean separate = options.value(Option.ACROSS_TESTS) == Option.AcrossTests.SEPARATE;
    List<Entry> entries = new ArrayList<>();
    for (int k = 0; k < tests.size(); k++) {
      DecidedTest test = tests.get(k);
      entries.add(
          new Entry(
              test.name(),
              test.measure(),
              evidence.get(k).globalP(),
              separate || k == together
                  ? test.testResult()
                  : test.testResult().corrected(corrections.get(k))));
    }
    return new RunResult(options, entries);
  }

  public boolean areSeveral() {
    return tests.size() > 1;
  }

  public TestResult first() {
    return tests.get(0).testResult;
  }

  @Override
  public void close() {
    tests.forEach(test -> test.testResult.workspace().close());
  }
}

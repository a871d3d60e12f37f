package napa.pipeline;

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

package napa.pipeline;

import napa.resample.LocationStatistics;
import napa.model.Measurement;
import napa.shard.Shards;
import java.util.function.IntFunction;
import java.util.List;
/**
 * Some tests of one measure, after their fit to the observed values.
 *
 * @param tiles each with its values and those fits, by test
 */
record FittedTests(List<Test> tests, Shards<IntFunction<Measurement.WithValues>> tiles) {

  /** One of them. Its name is empty for two groups, a mean or pairs. */
  record Test(String name, String measure, LocationStatistics statistics, Setting setting) {}
}

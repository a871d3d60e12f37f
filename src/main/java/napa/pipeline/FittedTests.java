package napa.pipeline;

import java.util.List;
import java.util.function.IntFunction;
import napa.model.ModelFitter;
import napa.resample.LocationStatistics;
import napa.shard.Shards;

/**
 * Some tests of one measure, after their fit to the observed values.
 *
 * @param tiles each with its values and those fits, by test
 */
record FittedTests(List<Test> tests, Shards<IntFunction<ModelFitter.WithValues>> tiles) {

  /** One of them. Its name is empty for two groups, a mean or pairs. */
  record Test(String name, String measure, LocationStatistics statistics, Setting setting) {}
}

package napa.pipeline;

import napa.subjects.Specification;
import java.util.List;
import napa.shard.Shards;
import napa.resample.LocationStatistics;
import napa.subjects.Participants;
/**
 * One test after its fit to the observed values.
 *
 * @param values with a row for each of the participants' members
 */
record FittedTest(
    Plan.Measure measure, String name, Specification specification, Shards<TileValues> values,
    LocationStatistics statistics, Participants participants, List<String> warnings) {}

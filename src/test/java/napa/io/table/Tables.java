package napa.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Tiling;
import napa.io.Session;
import napa.io.Storage;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Labels;
import napa.io.cohort.TileRecord;
import napa.io.table.layout.Location;
import napa.options.Option;
import napa.options.Options;
import napa.testing.TestSpark;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** What the tests of tables share. */
final class Tables {
  static final Storage STORAGE = new Storage(new Configuration());

  private Tables() {}

  static void assertRefused(ThrowingCallable reading, String... phrases) {
    assertThatThrownBy(reading).isInstanceOf(InputException.class).hasMessageContainingAll(phrases);
  }

  /** Options and their values, in turn. */
  static Options input(Object... options) {
    Options input = Options.DEFAULTS;
    for (int i = 0; i < options.length; i += 2) {
      input = input.with((Option<?>) options[i], options[i + 1].toString());
    }
    return input;
  }

  static CohortSource open(Object... options) {
    return TableCohort.open(Session.of(TestSpark.session()), input(options));
  }

  /** The values of each "subject group", by location. */
  static Map<String, List<Double>> values(CohortSource cohort) {
    int[] all = IntStream.range(0, cohort.scans().size()).toArray();
    Map<String, List<Double>> named = new TreeMap<>();
    values(cohort.domain(), tiling -> cohort.records(tiling, all))
        .forEach(
            (index, values) -> {
              var scan = cohort.scans().get(index);
              named.put(scan.subject() + " " + Labels.key(scan.group()), values);
            });
    return named;
  }

  /** Puts the records of several tiles together again. */
  static Map<Integer, List<Double>> values(
      Domain domain, Function<Broadcast<Tiling>, JavaRDD<TileRecord>> records) {
    var tiling = new Tiling(domain, 1 + domain.size() / 3);
    Map<Integer, List<Double>> byScan = new TreeMap<>();
    for (TileRecord record : records.apply(context().broadcast(tiling)).collect()) {
      List<Double> values =
          byScan.computeIfAbsent(record.scan(), scan -> Arrays.asList(new Double[domain.size()]));
      int[] locations = tiling.locations(record.tile());
      double[] tile = new double[locations.length];
      record.read(0, tile);
      for (int i = 0; i < tile.length; i++) {
        assertThat(values.set(locations[i], tile[i]) == null).isTrue();
      }
    }
    return byScan;
  }

  static List<String> locations(Domain domain) {
    return IntStream.range(0, domain.size())
        .mapToObj(at -> Location.of(domain, at).describe(domain.dimensions()))
        .toList();
  }

  static JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(TestSpark.session().sparkContext());
  }

  static byte[] gzip(String text) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}

package napa.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import napa.error.Faults;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Labels;
import napa.options.Option;
import napa.options.Options;
import napa.options.Parser;
import napa.subjects.NamedTest;
import napa.subjects.Where;

/** The measures of a run, each with its opened cohort. Those of one table's rows share theirs. */
final class Measures implements AutoCloseable {
  /**
   * One measure, with the options of a run of its own.
   *
   * @param name empty where the run has only one
   */
  record Opened(String name, Options options, CohortSource source) {}

  private final Function<Options, CohortSource> opener;
  private final List<CohortSource> sources = new ArrayList<>();

  Measures(Function<Options, CohortSource> opener) {
    this.opener = opener;
  }

  List<Opened> open(Options options) {
    return ofColumns(options).stream()
        .flatMap(
            measure ->
                options
                    .get(Option.FOR_EACH)
                    .map(column -> forEach(measure, column))
                    .orElse(Stream.of(measure)))
        .toList();
  }

  @Override
  public void close() {
    sources.forEach(CohortSource::close);
  }

  private List<Opened> ofColumns(Options options) {
    String text = options.get(Option.VALUE_COLUMN).orElse("");
    List<String> columns = Parser.LIST.parse(Option.VALUE_COLUMN.flag(), text);
    // A column may have a comma in its name.
    Optional<CohortSource> whole =
        text.contains(",")
            ? new Faults().attempt(() -> source(options))
            : Optional.of(source(options));
    if (whole.isPresent()) {
      return List.of(new Opened("", options, whole.get()));
    }
    if (columns.size() < 2
        || columns.stream().map(Labels::key).distinct().count() < columns.size()) {
      throw Parser.refusal(
          Option.VALUE_COLUMN.flag(), text, "a column, or a list of different ones");
    }
    NamedTest.requireFew(columns.size());
    return columns.stream()
        .map(column -> options.with(Option.VALUE_COLUMN, column))
        .map(own -> new Opened(own.value(Option.VALUE_COLUMN), own, source(own)))
        .toList();
  }

  private Stream<Opened> forEach(Opened all, String column) {
    boolean ofSeries = all.source.hasChosenBy(column);
    if (ofSeries
        && (all.source.domain().seriesNames().isEmpty()
            || all.options.list(Option.SERIES).size() > 1
            || all.options.list(Option.COORDINATES).contains(column))) {
      all.options.refuse("a coordinate, or to one of several columns of --series", Option.FOR_EACH);
    }
    List<String> values =
        ofSeries
            ? all.source.domain().seriesNames()
            : Where.values(all.source, all.options, column);
    NamedTest.requireFew(values.size());
    return values.stream()
        .map(
            value -> {
              Options own = all.options.without(Option.FOR_EACH).where(column, value);
              return new Opened(
                  (all.name + " " + value).strip(), own, ofSeries ? source(own) : all.source);
            });
  }

  private CohortSource source(Options options) {
    CohortSource source = opener.apply(options);
    sources.add(source);
    return source;
  }
}

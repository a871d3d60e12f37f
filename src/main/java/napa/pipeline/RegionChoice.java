package napa.pipeline;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.Faults;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Regions;
import napa.io.Storage;
import napa.io.atlas.Atlas;
import napa.io.space.Codec;
import napa.options.Option;
import napa.options.Options;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.IOCase;
import org.apache.commons.text.similarity.JaroWinklerSimilarity;

/** The regions of an atlas that {@code --regions} and {@code --region-means} ask for. */
final class RegionChoice {
  private record Region(int series, int number) {}

  private final Domain domain;
  private final Atlas atlas;
  private final List<Region> chosen;

  private RegionChoice(Domain domain, Atlas atlas, List<String> patterns) {
    this.domain = domain;
    this.atlas = atlas;
    List<Region> present =
        IntStream.range(0, domain.size())
            .mapToObj(this::region)
            .filter(region -> region.number > 0)
            .distinct()
            .sorted(Comparator.comparingInt(Region::series).thenComparingInt(Region::number))
            .toList();
    if (present.isEmpty()) {
      throw new InputException(
          "The atlas %s has no region inside the mask. Check that it is in the images' space."
              .formatted(atlas.file()));
    }
    Faults faults = new Faults();
    patterns.stream()
        .filter(pattern -> present.stream().noneMatch(matching(pattern)))
        .forEach(pattern -> faults.add(refusal(pattern, present)));
    faults.check();
    chosen =
        present.stream()
            .filter(patterns.stream().map(this::matching).reduce(Predicate::or).orElse(any -> true))
            .toList();
  }

  /** None if every location is to be tested. */
  static Optional<Regrouping> of(Storage storage, Domain domain, Options options) {
    if (!options.has(Option.REGIONS) && !options.has(Option.REGION_MEANS)) {
      return Optional.empty();
    }
    Atlas atlas = Codec.anatomyOf(domain, storage, options).atlas();
    if (atlas == null) {
      throw new InputException(
          "--regions and --region-means need volumes or surfaces, and their regions as --atlas.");
    }
    var choice = new RegionChoice(domain, atlas, options.list(Option.REGIONS));
    Map<Region, Integer> numbers = new HashMap<>();
    choice.chosen.forEach(region -> numbers.put(region, numbers.size()));
    int[] targets =
        IntStream.range(0, domain.size())
            .map(location -> numbers.getOrDefault(choice.region(location), -1))
            .toArray();
    return Optional.of(
        options.isOn(Option.REGION_MEANS)
            ? new Regrouping(new Regions(choice.distinctNames()), targets)
            : Regrouping.narrowing(domain, location -> targets[location] >= 0, Option.REGIONS));
  }

  private Region region(int location) {
    return new Region(domain.series(location), atlas.regions()[domain.atlasIndex(location)]);
  }

  private String name(Region region) {
    return atlas.name(region.series, region.number);
  }

  private String fullName(Region region) {
    return (domain.seriesNames().size() > 1 ? domain.seriesNames().get(region.series) + " " : "")
        + name(region);
  }

  private List<String> distinctNames() {
    List<String> names = chosen.stream().map(this::fullName).toList();
    return chosen.stream()
        .map(
            region ->
                fullName(region)
                    + (Collections.frequency(names, fullName(region)) > 1
                        ? " (" + region.number + ")"
                        : ""))
        .toList();
  }

  /** By its name, with its series or without, or by its number. */
  private Predicate<Region> matching(String pattern) {
    return region ->
        Stream.of(name(region), fullName(region), Integer.toString(region.number))
            .anyMatch(name -> FilenameUtils.wildcardMatch(name, pattern, IOCase.INSENSITIVE));
  }

  private String refusal(String pattern, List<Region> present) {
    boolean known =
        IntStream.range(0, atlas.names().size())
            .boxed()
            .flatMap(
                series ->
                    atlas.names().get(series).keySet().stream()
                        .filter(number -> number > 0)
                        .map(number -> new Region(series, number)))
            .anyMatch(matching(pattern));
    if (known) {
      return "--regions: nothing of '%s' lies inside the mask. Widen the mask, or leave that region out."
          .formatted(pattern);
    }
    if (atlas.names().stream().allMatch(Map::isEmpty)) {
      return "--regions: %s has no region '%s', and no names. Give them with --atlas-labels, or choose regions by their numbers."
          .formatted(atlas.file(), pattern);
    }
    String typed = pattern.replace("*", "").toLowerCase(Locale.ROOT);
    Comparator<String> nearest =
        Comparator.comparing(
            (String name) ->
                -new JaroWinklerSimilarity().apply(typed, name.toLowerCase(Locale.ROOT)));
    return "--regions: %s has no region '%s'. The nearest names are: %s."
        .formatted(
            atlas.file(),
            pattern,
            present.stream()
                .map(this::name)
                .distinct()
                .sorted(nearest)
                .limit(4)
                .collect(Collectors.joining(", ")));
  }
}

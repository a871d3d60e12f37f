package napa.subjects;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.Shortlist;
import napa.io.cohort.Labels;
import napa.io.cohort.ScanIdentity;
import napa.math.Moments;
import napa.subjects.ScanSums.Sum;
import org.apache.commons.math3.stat.StatUtils;

/** Looks the subjects' values over, as an analyst would before trusting them. */
final class CohortChecks {
  /** In the median scan's distances from the mean, and then in those of the next scan. */
  private static final double FAR = 4;

  private static final double APART = 2;

  /** Fewer values than this can agree by chance; of whole numbers, ten times as many can. */
  private static final int LEAST_ALIKE = 3;

  /** Noise brings some scans of scales a hundredfold apart this close. */
  private static final double OTHER_SCALE = 50;

  /** The share of the variance of the scans' log sizes that a column must explain to be named. */
  private static final double EXPLAINED = 0.7;

  private final ScanSums sums;

  /** The subject of each scan, in the order of the sums. */
  private final List<Observation> owners;

  /** Its number in the cohort. */
  private final List<Integer> numbers;

  CohortChecks(ScanSums sums, List<Observation> subjects) {
    this.sums = sums;
    this.numbers = subjects.stream().flatMap(subject -> subject.scans().stream()).toList();
    this.owners =
        subjects.stream()
            .flatMap(subject -> subject.scans().stream().map(scan -> subject))
            .toList();
  }

  List<Participants.Member> members(Function<Observation, String> group) {
    Map<Observation, List<Integer>> scans =
        scans()
            .boxed()
            .collect(Collectors.groupingBy(owners::get, LinkedHashMap::new, Collectors.toList()));
    return scans.entrySet().stream()
        .map(
            own ->
                new Participants.Member(
                    own.getKey().id(),
                    group.apply(own.getKey()),
                    own.getKey().isCase(),
                    total(Sum.VALUE, own.getValue()) / total(Sum.COUNT, own.getValue())))
        .toList();
  }

  /** Those without a value at any location where the others differ. */
  List<Observation> empty() {
    Set<Observation> measured =
        scans()
            .filter(scan -> sums.get(Sum.COUNT, scan) > 0)
            .mapToObj(owners::get)
            .collect(Collectors.toSet());
    return owners.stream().distinct().filter(subject -> !measured.contains(subject)).toList();
  }

  /** Takes the scans' labels, of which one may explain their scales. */
  List<String> warnings(Supplier<Map<String, List<String>>> labels) {
    return Stream.of(
            identical(),
            far(),
            areOnOneScale() ? Optional.<String>empty() : Optional.of(scales(labels.get())))
        .flatMap(Optional::stream)
        .toList();
  }

  /** A single scan at either end is an outlier, and binary maps have no scale. */
  boolean areOnOneScale() {
    double[] sizes = scaled().mapToDouble(sums::size).sorted().toArray();
    return sizes.length < 6 || sizes[sizes.length - 2] < OTHER_SCALE * sizes[1];
  }

  /** Whether the scans of most of these subjects are on different scales. */
  boolean mixScales(List<Observation> repeated) {
    Map<Observation, List<Integer>> scans =
        scans().boxed().collect(Collectors.groupingBy(owners::get));
    long mixed =
        repeated.stream()
            .map(
                subject ->
                    scans.getOrDefault(subject, List.of()).stream()
                        .mapToDouble(sums::size)
                        .toArray())
            .filter(ScanIdentity::differInScale)
            .count();
    return 2 * mixed > repeated.size();
  }

  private Optional<String> identical() {
    List<String> sets =
        scans()
            .filter(
                scan ->
                    sums.get(Sum.FRACTIONAL, scan) >= LEAST_ALIKE
                        || sums.get(Sum.NONZERO, scan) >= 10 * LEAST_ALIKE)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    scan -> sums.fingerprints()[scan],
                    LinkedHashMap::new,
                    Collectors.mapping(owners::get, Collectors.toCollection(LinkedHashSet::new))))
            .values()
            .stream()
            .filter(alike -> alike.size() > 1)
            .map(alike -> alike.stream().map(Observation::id).collect(Collectors.joining(" = ")))
            .toList();
    return sets.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "These subjects hold identical values: %s. A copy counts as further evidence, so check their files."
                .formatted(Shortlist.of(sets)));
  }

  private Optional<String> far() {
    List<Integer> ranked =
        scans()
            .filter(scan -> sums.get(Sum.COUNT, scan) >= 5)
            .boxed()
            .sorted(Comparator.comparingDouble(scan -> -distance(scan)))
            .toList();
    for (int count = Math.max(1, ranked.size() / 5); count > 0 && ranked.size() >= 6; count--) {
      double least = distance(ranked.get(count - 1));
      double times = least / distance(ranked.get(ranked.size() / 2));
      if (times > FAR && least > APART * distance(ranked.get(count))) {
        return Optional.of(
            String.format(
                Locale.ROOT,
                "The values of %s lie far from all the others: at least %.0f times as far from the mean as a typical subject's. Check for another unit, measure or space.",
                named(ranked.stream().limit(count).mapToInt(scan -> scan)),
                Math.floor(times)));
      }
    }
    return Optional.empty();
  }

  private IntStream scaled() {
    return scans()
        .filter(
            scan ->
                sums.get(Sum.NONZERO, scan) >= 5
                    && (sums.get(Sum.FRACTIONAL, scan) > 0 || sums.size(scan) > 100));
  }

  private String scales(Map<String, List<String>> labels) {
    double[] sizes = scaled().mapToDouble(sums::size).toArray();
    String cause =
        new TreeMap<>(labels)
            .entrySet().stream()
                .filter(column -> explained(column.getValue()) > EXPLAINED)
                .max(Comparator.comparingDouble(column -> explained(column.getValue())))
                .map(column -> ", which the column '" + column.getKey() + "' explains")
                .orElse("");
    return String.format(
        Locale.ROOT,
        "The scans are on scales up to %,.0f times apart%s. The largest then decide the result. Bring them to one unit, or divide each by its own size with --scale sd or --scale mean.",
        StatUtils.max(sizes) / StatUtils.min(sizes),
        cause);
  }

  /** The adjusted R² of the scans' log sizes on a label's levels. */
  private double explained(List<String> cells) {
    List<Moments> levels =
        scaled()
            .boxed()
            .collect(Collectors.groupingBy(scan -> Labels.key(cells.get(numbers.get(scan)))))
            .values()
            .stream()
            .map(
                own ->
                    Moments.of(
                        own.stream().mapToDouble(scan -> Math.log(sums.size(scan))).toArray()))
            .toList();
    Moments all = Moments.merged(levels);
    double within =
        levels.stream().mapToDouble(Moments::squares).sum()
            / (double) (all.count() - levels.size());
    return 2L * levels.size() > all.count() ? 0 : 1 - within / Math.pow(all.standardDeviation(), 2);
  }

  private String named(IntStream scans) {
    Set<String> ids =
        scans
            .mapToObj(scan -> owners.get(scan).id())
            .collect(Collectors.toCollection(TreeSet::new));
    return ids.size() == 1
        ? Shortlist.of(ids)
        : "%d subjects (%s)".formatted(ids.size(), Shortlist.of(ids));
  }

  private double distance(int scan) {
    return Math.sqrt(sums.get(Sum.DISTANCE, scan) / sums.get(Sum.COUNT, scan));
  }

  private double total(Sum sum, List<Integer> scans) {
    return scans.stream().mapToDouble(scan -> sums.get(sum, scan)).sum();
  }

  private IntStream scans() {
    return IntStream.range(0, owners.size());
  }
}

package napa.subjects;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.Shortlist;
import napa.io.cohort.ScanIdentity;
import napa.subjects.ScanSums.Sum;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** Looks the subjects' values over, as an analyst would before trusting them. */
final class CohortChecks {
  /** In the median scan's distances from the mean, and then in those of the next scan. */
  private static final double FAR = 4;

  private static final double APART = 2;

  /** Fewer values than this can agree by chance; of whole numbers, ten times as many can. */
  private static final int LEAST_ALIKE = 3;

  private static final int LEAST_ZEROS = 3;

  private final ScanSums sums;

  /** The subject of each scan, in the order of the sums. */
  private final List<Observation> owners;

  CohortChecks(ScanSums sums, List<Observation> subjects) {
    this.sums = sums;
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

  List<String> warnings() {
    return Stream.of(identical(), far(), zeros()).flatMap(Optional::stream).toList();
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
                        .mapToDouble(
                            scan ->
                                Math.sqrt(sums.get(Sum.SQUARE, scan) / sums.get(Sum.COUNT, scan)))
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

  private Optional<String> zeros() {
    // Rounding gives every scan its share of zeros.
    double usual =
        new Percentile(25)
            .evaluate(scans().mapToDouble(scan -> sums.get(Sum.SIGNED_ZEROS, scan)).toArray());
    int[] found =
        scans()
            .filter(
                scan ->
                    sums.get(Sum.STRAY_ZEROS, scan)
                            >= Math.max(LEAST_ZEROS, sums.get(Sum.COUNT, scan) / 1000)
                        || sums.get(Sum.SIGNED_ZEROS, scan) >= 10 + 5 * usual)
            .toArray();
    return Arrays.stream(found)
        .mapToObj(scan -> sums.get(Sum.STRAY_ZEROS, scan) + sums.get(Sum.SIGNED_ZEROS, scan))
        .max(Double::compare)
        .map(
            most ->
                String.format(
                    Locale.ROOT,
                    "The values of %s are exactly 0 at up to %,.0f locations where the others' are not, as outside a field of view. If 0 means not measured, add --zero-is-missing.",
                    named(Arrays.stream(found)),
                    most));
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

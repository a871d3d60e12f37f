package napa.io.table.listing;

import static java.util.stream.Collectors.groupingBy;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.table.dialect.Cells;
import org.apache.commons.lang3.StringUtils;

/** Ids are text, and only equal ones match. This finds those that were probably meant to. */
public final class Ids {
  private static final String BIDS_PREFIX = "sub-";

  /** FreeSurfer names a visit ID.long.BASE once it has been through its longitudinal stream. */
  private static final String LONGITUDINAL = ".long.";

  private Ids() {}

  /** The id without BIDS's prefix if it has it, and otherwise with it. */
  public static String otherSpelling(String id) {
    return id.startsWith(BIDS_PREFIX) ? id.substring(BIDS_PREFIX.length()) : BIDS_PREFIX + id;
  }

  /** The given ids that are known only in their other spelling, where that is not given as well. */
  public static Map<String, String> respelled(Set<String> given, Predicate<String> known) {
    Map<String, String> found = new TreeMap<>();
    given.stream()
        .filter(known.negate())
        .forEach(
            id ->
                Stream.of(otherSpelling(id), StringUtils.substringBefore(id, LONGITUDINAL))
                    .filter(other -> known.test(other) && !given.contains(other))
                    .forEach(other -> found.put(id, other)));
    return found;
  }

  /** Says that ids were matched across the prefix, if any were. */
  public static List<String> respellingNote(
      Map<String, String> respelled, String given, String known) {
    return respelled.entrySet().stream()
        .limit(1)
        .map(
            first ->
                "The ids of %s and %s differ by %s, and %d were matched across it, such as %s and %s."
                    .formatted(
                        given,
                        known,
                        first.getKey().contains(LONGITUDINAL)
                            ? "FreeSurfer's ending"
                            : "the prefix 'sub-'",
                        respelled.size(),
                        Cells.cite(first.getKey()),
                        Cells.cite(first.getValue())))
        .toList();
  }

  /**
   * Compares the ids of a table with those of a subjects file, and returns warnings about the
   * unmatched ones. Refuses when none matches, or when an unmatched one has a likely partner.
   */
  public static List<String> compare(
      String table, Set<String> measured, String file, Set<String> listed) {
    List<String> unlisted = measured.stream().filter(id -> !listed.contains(id)).sorted().toList();
    List<String> unmeasured =
        listed.stream().filter(id -> !measured.contains(id)).sorted().toList();
    List<String> pairs = partners(unlisted, listed);
    if (!pairs.isEmpty()) {
      throw new InputException(
          "%s has ids that %s lacks: %s. Likely partners: %s. Ids are text, so spell them alike."
              .formatted(table, file, Cells.cite(unlisted), Cells.list(pairs)));
    }
    if (unlisted.size() == measured.size()) {
      throw new InputException(
          "No id of %s (%s) is in %s (%s). Check the files and --subject-column."
              .formatted(table, Cells.cite(unlisted), file, Cells.cite(unmeasured)));
    }
    List<String> warnings = new ArrayList<>();
    if (!unlisted.isEmpty()) {
      warnings.add(leftOut(unlisted, table, file));
    }
    if (!unmeasured.isEmpty()) {
      warnings.add(leftOut(unmeasured, file, table));
    }
    return warnings;
  }

  /** A warning if the ids of one table include some that look alike. */
  public static List<String> lookAlikes(String table, Collection<String> ids) {
    List<String> alike =
        byLikeness(ids).values().stream()
            .filter(same -> same.size() > 1)
            .map(same -> Cells.cite(same.get(0)) + " and " + Cells.cite(same.get(1)))
            .sorted()
            .toList();
    return alike.isEmpty()
        ? List.of()
        : List.of(
            table + ": ids are text, so these are different subjects: " + Cells.list(alike) + ".");
  }

  private static List<String> partners(List<String> unmatched, Set<String> others) {
    Map<String, List<String>> candidates = byLikeness(unmatched.isEmpty() ? Set.of() : others);
    return unmatched.stream()
        .flatMap(
            id ->
                candidates.getOrDefault(likeness(id), List.of()).stream()
                    .limit(1)
                    .map(partner -> Cells.cite(id) + " and " + Cells.cite(partner)))
        .toList();
  }

  private static String leftOut(List<String> ids, String having, String lacking) {
    return "Left out %d %s in %s but not in %s: %s."
        .formatted(
            ids.size(), ids.size() == 1 ? "subject" : "subjects", having, lacking, Cells.cite(ids));
  }

  private static Map<String, List<String>> byLikeness(Collection<String> ids) {
    return ids.stream().distinct().sorted().collect(groupingBy(Ids::likeness));
  }

  /** An id without case, accents, punctuation, leading zeros, a final ".0" or a prefix "sub". */
  private static String likeness(String id) {
    return Normalizer.normalize(id, Normalizer.Form.NFKD)
        .toLowerCase(Locale.ROOT)
        .replaceFirst("^sub(ject|j)?([-_ ]|(?=\\d))|^s(?=\\d)", "")
        .replaceFirst("(?<=\\d)\\.0+$", "")
        .replaceAll("(?<!\\d)0+(?=\\d)", "")
        .replaceAll("(?<=\\d)[^\\p{L}\\d]++(?=\\d)", "x")
        .replaceAll("[^\\p{L}\\d]", "");
  }
}

package napa.io.cohort;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.formula.Formula;
import napa.io.table.dialect.Cells;
import napa.options.Option;
import napa.options.Options;

/**
 * What makes two rows or images one scan: the id as text, and the group and occasion as people mean
 * them. Every rule on which labels tell scans apart is here. A label is a column, or a BIDS entity
 * in a file's name.
 */
public record ScanIdentity(String subject, String group, List<String> occasion)
    implements Serializable, Comparable<ScanIdentity> {

  private static final double SCALE_GAP = 5;
  private static final Pattern OCCASION =
      Pattern.compile(
          "(?i)(visit|ses|session|scan|run|trial|rep|repeat|replicate|date|age|wave|time_?point|condition)(_?id)?");
  private static final Pattern PLACE =
      Pattern.compile(
          "(?i)(hemi(sphere)?|side|tract|bundle|region|roi|parcel|structure|channel|electrode|sensor|node|vertex|slice|layer|depth|band|freq(uency)?)([ _.]?(id|name|label))?");
  private static final Pattern MEASURE =
      Pattern.compile(
          "(?i)(scalar|metric|measure|meas|stat|param|parameter|modality|suffix)(_?(name|id|type))?");
  private static final Pattern TRAIT =
      Pattern.compile(
          "(?i)sex|gender|zygosity|dob|yob|birth[ _.]?(date|day|year)|(date|year)[ _.]?of[ _.]?birth");
  private static final Pattern ENTITY = Pattern.compile("(?:^|_)([a-z]+)-([A-Za-z0-9+]+)(?=[_.])");
  private static final Pattern SUFFIX = Pattern.compile("^sub-.*_([A-Za-z][A-Za-z0-9]*)\\.[^_]*$");
  private static final Comparator<ScanIdentity> ORDER =
      Comparator.comparing(ScanIdentity::subject)
          .thenComparing(ScanIdentity::group)
          .thenComparing(key -> String.join("\n", key.occasion));

  public static ScanIdentity of(String subject, String label, List<String> occasion) {
    return new ScanIdentity(
        subject, Labels.key(label), occasion.stream().map(Labels::key).toList());
  }

  public static ScanIdentity of(Scan scan) {
    return of(scan.subject(), scan.group(), scan.occasion());
  }

  @Override
  public int compareTo(ScanIdentity other) {
    return ORDER.compare(this, other);
  }

  /** One scan for two of equal identity, spelt in a way that the order of rows cannot change. */
  public static Scan merge(Scan earlier, Scan later) {
    return new Scan(
        earlier.subject(),
        Cells.firstSpelling(earlier.group(), later.group()),
        earlier.origin(),
        earlier.occasion());
  }

  /** Scans that differ in such a label are never repeats of each other. */
  public static boolean namesMeasure(String label) {
    return MEASURE.matcher(label).matches();
  }

  /** Scans that differ in such a label are of different people. */
  public static boolean namesTrait(String label) {
    return TRAIT.matcher(label).matches();
  }

  public static boolean namesPlace(String label) {
    return PLACE.matcher(label).matches();
  }

  public static boolean namesOccasion(String label) {
    return OCCASION.matcher(label).matches();
  }

  /** Whether the label identifies an occasion. An age or a date only describes one. */
  public static boolean choosesScans(String label) {
    return namesOccasion(label) && !label.matches("(?i)age|date");
  }

  /** Whether the input goes to a store of version 1, which averages a subject's rows in a group. */
  public static boolean averagesVisits(Options input) {
    return input.get(Option.SCANS_APART).equals(Optional.of(false));
  }

  /** Whether no scans are to be averaged, as in a store or in a formula with units. */
  public static boolean keepsScansApart(Options input) {
    return input.has(Option.SCANS_APART)
        || input.get(Option.MODEL).filter(model -> !model.groupings().isEmpty()).isPresent();
  }

  /**
   * Which columns of a table tell a subject's scans apart; rows that agree in them are averaged.
   * They are those that the options name, that the subjects file has too, or that name a measure.
   * For a model or a store they are also those that name an occasion or, where a row is a whole
   * scan, all.
   */
  public static Predicate<String> tellsRowsApart(
      Options input, List<String> inSubjectsFile, boolean rowIsScan) {
    Set<String> named =
        Stream.of(
                input.get(Option.MODEL).stream().flatMap(Formula::columns),
                input.where().keySet().stream(),
                input.list(Option.SCAN_COLUMNS).stream(),
                input.get(Option.FOR_EACH).stream(),
                input.get(Option.TEST).stream(),
                input.get(Option.TEST).stream()
                    .flatMap(test -> Stream.of(test.split("\\[.*?]|[:,]", -1))),
                input.get(Option.TEST).stream()
                    .flatMap(test -> Stream.of(test.split("\\[.*?]|[-+*/:,;|&=()`]", -1))),
                inSubjectsFile.stream())
            .flatMap(names -> names)
            .map(Cells::nameKey)
            .collect(Collectors.toSet());
    boolean apart = input.has(Option.MODEL) || input.has(Option.SCANS_APART);
    return name ->
        !averagesVisits(input)
            && (named.contains(Cells.nameKey(name))
                || namesMeasure(name)
                || (apart && (rowIsScan || namesOccasion(name))));
  }

  /**
   * Whether a label in which a listed scan differs from a stored one makes it a further scan, and
   * not a correction. A file that was made again may have new measures of quality, and where visits
   * are averaged, so are their ages.
   */
  public static boolean tellsFromStored(String label, boolean sameFile, boolean averagesVisits) {
    return choosesScans(label) || (!sameFile && (!averagesVisits || label.equals("group")));
  }

  /**
   * Whether scans with these cells of one label differ in it. An empty cell differs from nothing.
   */
  public static boolean differ(Collection<String> cells) {
    return cells.stream().filter(cell -> !cell.isEmpty()).map(Labels::key).distinct().count() > 1;
  }

  /** Whether positive sizes fall into sets that lie far apart, as those of two measures would. */
  public static boolean differInScale(double[] sizes) {
    double[] sorted = Arrays.stream(sizes).filter(Double::isFinite).sorted().toArray();
    return IntStream.range(1, sorted.length)
        .anyMatch(i -> sorted[0] > 0 && sorted[i] > SCALE_GAP * sorted[i - 1]);
  }

  public static InputException mixedScales() {
    return new InputException(
        "The scans that would be averaged lie over fivefold apart in most subjects, as two measures or units do. Choose one kind with --where or a narrower pattern of files, or tell them apart by a column in a --model with (1 | subject).");
  }

  /**
   * Whether a column looks like part of the location, from each scan's cells in it. Unlike
   * measurements and scan ids, places vary within most scans and recur in others.
   */
  public static boolean looksLikePlaces(Collection<Set<String>> byScan) {
    Map<String, Long> scansWith =
        byScan.stream()
            .flatMap(Set::stream)
            .collect(Collectors.groupingBy(cell -> cell, Collectors.counting()));
    long alike =
        byScan.stream()
            .filter(cells -> cells.size() > 1)
            .filter(cells -> cells.stream().allMatch(cell -> scansWith.getOrDefault(cell, 0L) > 1))
            .count();
    return 2 * alike > byScan.size();
  }

  /** What follows the news that scans were averaged; nothing if the list of labels is empty. */
  public static String adviceOnAveraging(String differingLabels) {
    return differingLabels.isEmpty()
        ? ""
        : " They differ in %s. If they are no repeats of one measurement, choose some with --where, or keep them apart with --model and (1 | subject)."
            .formatted(differingLabels);
  }

  /**
   * Each entity's value for each file, and a BIDS name's last word as its suffix. A column wins.
   */
  public static Map<String, List<String>> withEntities(
      Map<String, List<String>> columns, List<String> paths) {
    List<Map<String, String>> byFile = paths.stream().map(ScanIdentity::entities).toList();
    Map<String, List<String>> labels = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    labels.putAll(columns);
    byFile.stream()
        .flatMap(own -> own.keySet().stream())
        .distinct()
        .forEach(
            name ->
                labels.putIfAbsent(
                    name, byFile.stream().map(own -> own.getOrDefault(name, "")).toList()));
    return labels;
  }

  public static Map<String, String> entities(String path) {
    String name = path.substring(path.lastIndexOf('/') + 1);
    Map<String, String> entities = new HashMap<>();
    ENTITY
        .matcher(name)
        .results()
        .forEach(entity -> entities.put(entity.group(1), entity.group(2)));
    // A last word such as run1 or post is an occasion, but FA or T1w is a measure.
    SUFFIX
        .matcher(name)
        .results()
        .map(suffix -> suffix.group(1))
        .filter(word -> word.matches("FA|MD|RD|AD|ADC|MK|ODI|NDI|ICVF|ISOVF|MTR|T[12]w|T[12]map"))
        .forEach(word -> entities.put("suffix", word));
    return entities;
  }
}

package napa.report.text;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import napa.geometry.Domain;
import napa.math.Numerals;
import napa.math.Vectors;
import napa.options.Option;
import napa.options.Options;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.report.findings.Region;
import napa.subjects.Hypothesis;
import napa.subjects.Specification;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.math3.util.Precision;

/** Names and numbers as a reader expects them, in the user's own labels. */
public record Words(Findings findings) {

  public String cases() {
    return specification().cases().map(Hypothesis.Wording::group).orElse("case");
  }

  public String controls() {
    return specification().controls().map(Hypothesis.Wording::group).orElse("control");
  }

  public String contrast() {
    return wording().map(Hypothesis.Wording::title).orElse(cases() + " − " + controls());
  }

  /** That of any test but one of two groups, which is told by their labels. */
  public Optional<Hypothesis.Wording> wording() {
    return findings
        .summary()
        .hypothesis()
        .filter(test -> !test.isByGroup())
        .map(Hypothesis::wording);
  }

  public String estimate() {
    return wording().map(Hypothesis.Wording::estimate).orElse("difference");
  }

  public String effectSize() {
    return findings
        .summary()
        .hypothesis()
        .map(test -> test.fittedEffectSize().kind().symbol())
        .orElse("d");
  }

  /** What the user says that the values are. */
  public String measure(String otherwise) {
    return measure().orElse(otherwise);
  }

  /** Failing that, the name of their column, unless it says nothing. */
  public Optional<String> measure() {
    return options()
        .get(Option.MEASURE)
        .or(
            () ->
                options().get(Option.VALUE_COLUMN).filter(name -> !name.equalsIgnoreCase("value")))
        .filter(name -> !findings.summary().isCombined());
  }

  /** A sentence about "values", with the measure's name in their place. */
  String ofMeasure(String sentence) {
    return measure()
        .map(
            name -> {
              String own = Matcher.quoteReplacement(name);
              // A short name such as fa or pH is a symbol, and keeps its case.
              String first = name.matches("\\p{Ll}{4,}( .*)?") ? capital(own) : own;
              String named =
                  sentence
                      .replaceAll("(^|(?<=\\. ))Values were", first + " was")
                      .replaceAll("(^|(?<=\\. ))Values", first)
                      .replaceFirst("were values", "was " + own);
              return named.equals(sentence)
                  ? name + ": " + StringUtils.uncapitalize(sentence)
                  : named;
            })
        .orElse(sentence);
  }

  /** The name of a coordinate's column, if the user has chosen it. */
  public String axis(int axis) {
    List<String> names = options().list(Option.COORDINATES);
    return axis < names.size()
        ? names.get(axis)
        : findings.domain().dimensions() == 1 ? "position" : Domain.AXES.get(axis);
  }

  /** Such as "slope of thickness". */
  public String estimateOfMeasure() {
    return estimate()
        + measure()
            .map(name -> (estimate().equals("difference") ? " in " : " of ") + name)
            .orElse("");
  }

  public String confidence() {
    return Numerals.label(100 * (1 - options().value(Option.ALPHA))) + "%";
  }

  /** Ready-made statistics compare groups only if the user has named them. */
  public boolean namesGroups() {
    return wording().isEmpty() && (findings.hasGroups() || specification().cases().isPresent());
  }

  public String direction(boolean higher) {
    if (namesGroups()) {
      return cases() + (higher ? " > " : " < ") + controls();
    }
    return wording()
        .map(words -> higher ? words.up() : words.down())
        .orElse(higher ? "positive" : "negative");
  }

  public String direction(DiscoverySet cluster) {
    return direction(cluster.decreases() == 0);
  }

  /** The plural for locations of this kind. */
  public String units() {
    return findings.domain().noun();
  }

  public String units(long count) {
    String one = units().equals("vertices") ? "vertex" : units().replaceFirst("s$", "");
    return count(count) + " " + (count == 1 ? one : units());
  }

  /** The statistic's name. */
  public String statistic() {
    if (findings.summary().isCombined()) {
      return findings.summary().isConjunction() ? "weakest z" : "χ²";
    }
    if (!findings.hasSubjects()) {
      return findings.isSigned() ? "statistic" : "−log₁₀ p";
    }
    return findings.summary().report().usesNormalTest()
        ? "z-score"
        : findings.isSigned() ? "t-value" : "F";
  }

  /** A sentence, with a space before it, where no q can be below the global p. */
  public String floorOfQ() {
    return findings
        .summary()
        .globalP()
        .filter(p -> findings.summary().report().familyWiseClaim().isEmpty())
        .map(
            p ->
                " No q can be below the global p, %s. For a stricter rate, run again with --alpha, which adds the shuffles that it needs."
                    .formatted(Numerals.probability(p)))
        .orElse("");
  }

  public boolean isAdjusted() {
    return !specification().adjustedFor().isEmpty();
  }

  public String alpha() {
    return Numerals.label(options().value(Option.ALPHA));
  }

  private Specification specification() {
    return findings.summary().specification();
  }

  private Options options() {
    return findings.summary().options();
  }

  /**
   * To a tenth of a millimetre, or for a table, whose unit is unknown, to three decimals or more.
   */
  public static String peak(DiscoverySet area) {
    if (!area.findings().domain().isSpatial()) {
      return area.findings().domain().describe(area.findings().location(area.peak()));
    }
    double[] place = Vectors.of(area.findings().domain().dimensions(), area::position);
    if (place.length == 1) {
      return Numerals.brief(place[0], 7);
    }
    double largest = Arrays.stream(place).map(Math::abs).max().orElseThrow();
    int needed = largest == 0 ? 0 : Math.max(3, 3 - (int) Math.floor(Math.log10(largest)));
    int decimals = area.findings().domain().distanceUnit().isEmpty() ? needed : 1;
    return Arrays.stream(place)
        .mapToObj(value -> Numerals.label(Precision.round(value, decimals)))
        .collect(Collectors.joining(", "));
  }

  /**
   * A cluster's regions, each with its share of it. The largest comes first, and what has no label
   * last.
   */
  public static List<String> regions(DiscoverySet cluster) {
    return Region.among(cluster.findings(), cluster.rows()).stream()
        .sorted(Comparator.comparing(region -> region.id() == 0))
        .map(region -> share(region, cluster))
        .toList();
  }

  public static String share(Region region, DiscoverySet cluster) {
    return region.name() + " (" + percent(region.tested(), cluster.size()) + ")";
  }

  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  public static String count(long count, String thing) {
    return count(count) + " " + thing + (count == 1 ? "" : "s");
  }

  public static String percent(long part, long whole) {
    long percent = Math.round(100.0 * part / whole);
    if (percent == 0 && part > 0) {
      return "<1%";
    }
    return percent == 100 && part < whole ? ">99%" : percent + "%";
  }

  /** To three significant digits, zeros included, or to a whole number if that is longer. */
  public static String measure(double value) {
    String format = Math.abs(value) >= 999.5 && Math.abs(value) < 1e9 ? "%,.0f" : "%.3g";
    return String.format(Locale.ROOT, format, value).replace('-', '−');
  }

  public static String capital(String text) {
    return text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1);
  }

  /** "a, b and c". */
  public static String list(List<String> items) {
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }

  /** Such as "sex is F and site is a or b". */
  static String conditions(Map<String, List<String>> where) {
    return list(
        where.entrySet().stream()
            .map(one -> one.getKey() + " is " + String.join(" or ", one.getValue()))
            .toList());
  }

  /** The program's version, which only a packaged build knows. */
  public static String version() {
    return Objects.requireNonNullElse(
        Words.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  /** The ends of a cluster along one coordinate. */
  public static String run(DiscoverySet area) {
    String from = Numerals.brief(area.findings().position(area.rows()[0], 0), 7);
    String to = Numerals.brief(area.findings().position(area.rows()[area.size() - 1], 0), 7);
    return area.size() == 1 ? from : from + " to " + to;
  }
}

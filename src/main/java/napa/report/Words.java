package napa.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import napa.math.Vectors;
import napa.method.Method;
import napa.pipeline.Option;
import napa.pipeline.Options;
import napa.report.figure.Range;
import napa.space.Points;
import napa.space.Surface;
import napa.space.Voxels;
import org.apache.commons.math3.util.Precision;

/** Names and numbers as a reader expects them, in the user's own labels. */
record Words(Findings findings) {

  String cases() {
    return options().get(Option.CASE).map(Words::group).orElse("case");
  }

  String controls() {
    return options().get(Option.CONTROL).map(Words::group).orElse("control");
  }

  String contrast() {
    return cases() + " − " + controls();
  }

  /** With groups coded as numbers, "1 &gt; 0" would read as arithmetic. */
  private static String group(String label) {
    return label.matches("[-+.\\d]+") ? "group " + label : label;
  }

  /** Ready-made statistics compare groups only if the user has named them. */
  boolean namesGroups() {
    return findings.hasGroups() || options().get(Option.CASE).isPresent();
  }

  String direction(boolean higher) {
    if (namesGroups()) {
      return cases() + (higher ? " > " : " < ") + controls();
    }
    return higher ? "positive" : "negative";
  }

  String direction(Area cluster) {
    return direction(cluster.decreases() == 0);
  }

  /** The plural for locations of this kind. */
  String units() {
    if (findings.domain() instanceof Voxels) {
      return "voxels";
    }
    if (findings.domain() instanceof Surface) {
      return "vertices";
    }
    return findings.domain().dimensions() == 1 ? "positions" : "locations";
  }

  String units(long count) {
    String one = units().equals("vertices") ? "vertex" : units().replaceFirst("s$", "");
    return count(count) + " " + (count == 1 ? one : units());
  }

  /** The statistic's name. */
  String statistic() {
    if (!findings.hasGroups()) {
      return findings.isSigned() ? "statistic" : "−log₁₀ p";
    }
    return usesNormalTest() ? "z-score" : "t-value";
  }

  /** The published procedures use the paper's statistic, except with covariates or pairs. */
  boolean usesNormalTest() {
    return findings.hasGroups()
        && options().method() != Method.CALIBRATED
        && !options().isOn(Option.PAIRED)
        && !isAdjusted();
  }

  boolean isAdjusted() {
    return !options().covariates().isEmpty() || options().get(Option.STRATA).isPresent();
  }

  String alpha() {
    return Range.label(options().alpha());
  }

  private Options options() {
    return findings.summary().options();
  }

  /**
   * To a tenth of a millimetre, or for a table, whose unit is unknown, to three decimals or more.
   */
  static String peak(Area area) {
    double[] place = Vectors.of(area.findings().domain().dimensions(), area::position);
    if (place.length == 1) {
      return brief(place[0], 7);
    }
    double largest = Arrays.stream(place).map(Math::abs).max().orElseThrow();
    int needed = largest == 0 ? 0 : Math.max(3, 3 - (int) Math.floor(Math.log10(largest)));
    int decimals = area.findings().domain() instanceof Points ? needed : 1;
    return Arrays.stream(place)
        .mapToObj(value -> Range.label(Precision.round(value, decimals)))
        .collect(Collectors.joining(", "));
  }

  /** A cluster's largest regions, each with its share of the cluster. */
  static String regions(Area cluster, int most) {
    List<Region> regions = Region.among(cluster.findings(), cluster.rows());
    return regions.stream()
            .limit(most)
            .map(region -> region.name() + " (" + percent(region.tested(), cluster.size()) + ")")
            .collect(Collectors.joining("; "))
        + (regions.size() > most ? "; " + (regions.size() - most) + " more" : "");
  }

  static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  static String count(long count, String thing) {
    return count(count) + " " + thing + (count == 1 ? "" : "s");
  }

  static String percent(long part, long whole) {
    long percent = Math.round(100.0 * part / whole);
    if (percent == 0 && part > 0) {
      return "<1%";
    }
    return percent == 100 && part < whole ? ">99%" : percent + "%";
  }

  /** To some significant digits, without trailing zeros. */
  static String brief(double value, int digits) {
    return Double.isFinite(value)
        ? Range.label(new BigDecimal(value).round(new MathContext(digits)).doubleValue())
        : fixed(value);
  }

  /** To three significant digits, zeros included, or to a whole number if that is longer. */
  static String measure(double value) {
    String format = Math.abs(value) >= 999.5 && Math.abs(value) < 1e9 ? "%,.0f" : "%.3g";
    return String.format(Locale.ROOT, format, value).replace('-', '−');
  }

  /** To two decimals. */
  static String fixed(double value) {
    return String.format(Locale.ROOT, "%.2f", value).replace("Infinity", "∞").replace('-', '−');
  }

  static String probability(double p) {
    if (p < 1e-300) {
      return "<1e−300";
    }
    String text = String.format(Locale.ROOT, p < 0.001 ? "%.1e" : "%.3f", p);
    return text.replace("e-0", "e-").replace('-', '−');
  }

  static String capital(String text) {
    return text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1);
  }

  /** "a, b and c". */
  static String list(List<String> items) {
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }
}

package napa.io.cohort;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** What tells scans apart: the cells of their rows, and the BIDS entities in their files' names. */
public final class ScanLabels {
  private static final Pattern MEASURE =
      Pattern.compile(
          "(?i)(scalar|metric|measure|meas|stat|param|parameter|modality|suffix)(_?(name|id|type))?");
  private static final Pattern ENTITY = Pattern.compile("(?:^|_)([a-z]+)-([A-Za-z0-9+]+)(?=[_.])");
  private static final Pattern SUFFIX = Pattern.compile("^sub-.*_([A-Za-z][A-Za-z0-9]*)\\.[^_]*$");

  private ScanLabels() {}

  public static boolean namesMeasure(String label) {
    return MEASURE.matcher(label).matches();
  }

  /**
   * Each entity's value for each file, and a BIDS name's last word as its suffix. A column wins.
   */
  public static Map<String, List<String>> withEntities(
      Map<String, List<String>> columns, List<String> paths) {
    List<Map<String, String>> byFile = paths.stream().map(ScanLabels::entities).toList();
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

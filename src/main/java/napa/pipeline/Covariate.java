package napa.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Labels;
import napa.math.Moments;
import napa.math.Vectors;

/**
 * One covariate of the analysed subjects.
 *
 * @param columns its values if it is numeric; otherwise an indicator of each level but the first
 * @param levels each subject's level from 0; none if it is numeric
 */
record Covariate(String name, List<double[]> columns, int[] levels) {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  /** The subjects that have the covariate in none of their scans. */
  static List<Subject> lacking(CohortSource source, String name, List<Subject> subjects) {
    List<String> cells = source.attribute(name);
    return subjects.stream().filter(subject -> present(cells, subject).isEmpty()).toList();
  }

  /** Reads a covariate that every subject has. A stratum is categorical even if it is numbered. */
  static Covariate read(CohortSource source, String name, List<Subject> subjects, boolean stratum) {
    List<String> cells = source.attribute(name);
    List<Subject> withText =
        subjects.stream()
            .filter(
                subject -> !present(cells, subject).stream().allMatch(NUMBER.asMatchPredicate()))
            .toList();
    if (!stratum && !withText.isEmpty() && 2 * withText.size() < subjects.size()) {
      Subject first = withText.get(0);
      throw new InputException(
          "%s: the covariate '%s' is mostly numbers, but is '%s' for subject %s. Write a number, or leave the cell empty."
              .formatted(
                  origin(source, first),
                  name,
                  String.join("', '", present(cells, first)),
                  first.id()));
    }
    Covariate covariate =
        stratum || !withText.isEmpty()
            ? categorical(source, name, subjects, cells)
            : numeric(name, subjects, cells);
    if (covariate.columns.stream().allMatch(column -> Vectors.distinct(column).length == 1)) {
      throw new InputException(
          "The column '%s' is '%s' for every analysed subject, so there is nothing to adjust for. Leave it out."
              .formatted(name, present(cells, subjects.get(0)).get(0)));
    }
    return covariate;
  }

  String kind() {
    return levels.length == 0 ? "numeric" : "categorical";
  }

  /** Repeated scans are averaged, and so is a covariate such as the age at each of them. */
  private static Covariate numeric(String name, List<Subject> subjects, List<String> cells) {
    double[] values =
        subjects.stream()
            .mapToDouble(
                subject ->
                    Moments.of(
                            present(cells, subject).stream()
                                .mapToDouble(Double::parseDouble)
                                .sorted()
                                .toArray())
                        .mean())
            .toArray();
    if (!Double.isFinite(Vectors.dot(values, values))) {
      throw new InputException(
          "The covariate '" + name + "' holds a number too large to compute with.");
    }
    return new Covariate(name, List.of(values), new int[0]);
  }

  private static Covariate categorical(
      CohortSource source, String name, List<Subject> subjects, List<String> cells) {
    List<String> keys = new ArrayList<>();
    for (Subject subject : subjects) {
      List<String> own = present(cells, subject).stream().map(Labels::key).distinct().toList();
      if (own.size() > 1) {
        throw new InputException(
            "%s: the scans of subject %s differ in '%s' (%s), so they cannot be averaged. Keep the scans of one kind."
                .formatted(origin(source, subject), subject.id(), name, Subject.name(own)));
      }
      keys.add(own.get(0));
    }
    List<String> known = keys.stream().distinct().toList();
    int[] levels = keys.stream().mapToInt(known::indexOf).toArray();
    List<double[]> indicators =
        IntStream.range(1, known.size())
            .mapToObj(level -> Vectors.of(levels.length, row -> levels[row] == level ? 1 : 0))
            .toList();
    return new Covariate(name, indicators, levels);
  }

  static String origin(CohortSource source, Subject subject) {
    return source.scans().get(subject.scans().get(0)).origin();
  }

  private static List<String> present(List<String> cells, Subject subject) {
    return subject.scans().stream().map(cells::get).filter(cell -> !cell.isEmpty()).toList();
  }
}

package napa.subjects;

import java.io.Serializable;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import napa.math.Vectors;

/**
 * One covariate of the analysed subjects.
 *
 * @param values by subject: a number, days since 1970, or an index into {@code levels}
 * @param levels in order of first appearance; none unless it is categorical
 */
public record Covariate(String name, Kind kind, double[] values, List<String> levels)
    implements Serializable {
  public enum Kind {
    NUMERIC,
    DATE,
    CATEGORICAL
  }

  /** Such as "sex (categorical: F, M)". */
  public String describe() {
    return name
        + " ("
        + switch (kind) {
          case NUMERIC -> "numeric";
          case DATE -> "dates, as days";
          case CATEGORICAL -> "categorical: " + Subject.name(new TreeSet<>(levels));
        }
        + ")";
  }

  /** Its values, or else an indicator of each level but the first. */
  List<double[]> columns() {
    return kind != Kind.CATEGORICAL
        ? List.of(values)
        : IntStream.range(1, levels.size())
            .mapToObj(level -> Vectors.of(values.length, row -> values[row] == level ? 1 : 0))
            .toList();
  }
}

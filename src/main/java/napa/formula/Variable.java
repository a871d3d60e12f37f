package napa.formula;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A column of the subjects, inside any number of functions. */
public record Variable(String column, List<Call> calls) implements Serializable {
  /** The column that holds each scan's mean over the mask. */
  public static final String GLOBAL = "global()";

  /** What a formula can make of a column. */
  public enum Transform {
    WITHIN,
    BETWEEN,
    FACTOR,
    CENTRED,
    LOG,
    POLY,
    SPLINE,
    IMAGE;

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** Whether it can take what another function gives. */
    boolean takes(Transform inner) {
      return switch (inner) {
        case POLY, SPLINE, IMAGE -> false;
        case FACTOR -> this == CENTRED;
        case CENTRED -> this == WITHIN || this == BETWEEN;
        default -> this != FACTOR && this != IMAGE;
      };
    }

    boolean isCurve() {
      return this == POLY || this == SPLINE;
    }
  }

  /** One function, from the innermost outwards. Only a curve has more than one column. */
  public record Call(Transform transform, int columns) implements Serializable {}

  public Variable(String column) {
    this(column, List.of());
  }

  /** The same inside one more function of a single column. */
  public Variable inside(Transform transform) {
    return new Variable(
        column, Stream.concat(calls.stream(), Stream.of(new Call(transform, 1))).toList());
  }

  public boolean has(Transform transform) {
    return calls.stream().anyMatch(call -> call.transform == transform);
  }

  /** Equal for variables that differ only in the case of their letters. */
  public String key() {
    return text().toLowerCase(Locale.ROOT);
  }

  /** As a reader should see it. */
  public String label() {
    return around(column);
  }

  /** As a formula has it. */
  public String text() {
    return around(FormulaParser.quoted(column));
  }

  private String around(String name) {
    String text = name;
    for (Call call : calls) {
      text =
          "%s(%s%s)"
              .formatted(
                  call.transform.word(), text, call.transform.isCurve() ? ", " + call.columns : "");
    }
    return text;
  }
}

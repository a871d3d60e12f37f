package napa.formula;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A variable, an interaction of several, or with none the mean.
 *
 * @param levels for a factor of which one level is meant, or two are compared, those, by its key
 * @param place where it begins in its formula, from 1
 */
public record Term(List<Variable> variables, Map<String, List<String>> levels, int place)
    implements Serializable {
  public Term(List<Variable> variables) {
    this(variables, Map.of(), 1);
  }

  /** Equal for terms that differ only in the order of their variables. */
  public Set<String> key() {
    return variables.stream().map(Variable::key).collect(Collectors.toSet());
  }

  public String text() {
    return variables.isEmpty()
        ? "1"
        : variables.stream().map(Variable::text).collect(Collectors.joining(":"));
  }

  Term with(Term other) {
    Map<String, List<String>> both = new HashMap<>(levels);
    both.putAll(other.levels);
    Set<String> own = key();
    return new Term(
        Stream.concat(
                variables.stream(),
                other.variables.stream().filter(one -> !own.contains(one.key())))
            .toList(),
        both,
        place);
  }

  /** The same, in which the factors that have them compare two levels, unless others are named. */
  public Term comparing(Predicate<Variable> hasThem, List<String> two) {
    Map<String, List<String>> all = new HashMap<>(levels);
    variables.stream().filter(hasThem).forEach(variable -> all.putIfAbsent(variable.key(), two));
    return new Term(variables, all, place);
  }
}

package napa.io.table.layout;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Numbers things from 0, in the order in which they first appear. */
final class Dictionary<T> {
  private final Map<T, Integer> numbers = new LinkedHashMap<>();

  int number(T entry) {
    Integer known = numbers.putIfAbsent(entry, numbers.size());
    return known == null ? numbers.size() - 1 : known;
  }

  List<T> entries() {
    return List.copyOf(numbers.keySet());
  }
}

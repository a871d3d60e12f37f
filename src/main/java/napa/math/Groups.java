package napa.math;

import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Sorts numbers into groups. */
public final class Groups {
  private Groups() {}

  /** By a key, keeping their order within each group. */
  public static SortedMap<Integer, int[]> of(int[] members, IntUnaryOperator key) {
    SortedMap<Integer, IntStream.Builder> building = new TreeMap<>();
    for (int member : members) {
      building.computeIfAbsent(key.applyAsInt(member), first -> IntStream.builder()).add(member);
    }
    SortedMap<Integer, int[]> groups = new TreeMap<>();
    building.forEach((value, group) -> groups.put(value, group.build().toArray()));
    return groups;
  }
}

package napa.report.findings;

import java.util.List;
import java.util.stream.IntStream;

/** One of some items, numbered from 1. */
public record Ranked<T>(int rank, T item) {
  public static <T> List<Ranked<T>> of(List<T> items) {
    return IntStream.range(0, items.size())
        .mapToObj(i -> new Ranked<>(i + 1, items.get(i)))
        .toList();
  }
}

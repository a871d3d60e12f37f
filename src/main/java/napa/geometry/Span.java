package napa.geometry;

/** The sites from {@code from} to before {@code to}: those of a patch, among its halo's. */
public record Span(int from, int to) {
  public int size() {
    return to - from;
  }
}

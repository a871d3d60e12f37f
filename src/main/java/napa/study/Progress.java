package napa.study;

/** Is told how many of a scenario's replicates are done. */
@FunctionalInterface
public interface Progress {
  void update(String scenario, int done, int total);
}

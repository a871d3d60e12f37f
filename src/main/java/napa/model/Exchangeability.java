package napa.model;

/** What may be relabelled if nothing differs. It knows units and strata, and nothing of fits. */
public interface Exchangeability {
  /** How many different labellings there are, the observed one included. */
  double labellings();

  /** Seeded labellings besides the observed one. Where no more exist than are wanted, all. */
  int[][] shuffles(Shuffles shuffles);
}

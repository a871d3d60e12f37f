package napa.model;

import napa.geometry.Locations;

/** The values of some locations: a row for each subject. NaN is missing. */
public interface Values {
  Locations sites();

  int rows();

  /** Fills {@code into} with a row's values from position {@code from} on. */
  void read(int row, int from, double[] into);
}

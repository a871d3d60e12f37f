package napa.model;

import java.util.List;
import napa.geometry.Locations;

/** The values of some locations: a row for each subject. NaN is missing. */
public interface Values {
  Locations sites();

  int rows();

  /** The covariates that each location has its own values of, in the same rows. */
  default List<? extends Values> images() {
    return List.of();
  }

  /** Fills {@code into} with a row's values from position {@code from} on. */
  void read(int row, int from, double[] into);
}

package napa.io.cohort.images;

import java.io.Serializable;
import napa.geometry.Domain;
import napa.io.image.Alignment;
import napa.io.image.Header;

/** The kind of place that a cohort's images describe: a voxel grid, or surfaces. */
interface Space extends Serializable {
  /** How a file stores the values of a series. Refuses a file that belongs to another space. */
  Alignment align(Header image, int series);

  /** Whether a file of one series has values of another. */
  default boolean holds(int fileSeries, int series) {
    return fileSeries == series;
  }

  /** Where a location lies in a file that is so aligned. */
  default int offset(Domain domain, Alignment alignment, int location) {
    return domain.offset(location);
  }
}

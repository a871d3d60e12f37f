package napa.io.cohort;

import java.io.Serializable;

/** Which zeros are no values. */
public interface MissingZeros extends Serializable {
  boolean includes(int scan, int location);
}

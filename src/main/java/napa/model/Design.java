package napa.model;

import java.io.Serializable;

/** What the rows of a tile are, and how they become tests: by a {@link Model}, or ready-made. */
public interface Design extends Serializable {
  /** False for an F, whose z is analysed as one-sided. */
  boolean isSigned();

  /** How many different labellings there are, the observed one included. */
  double labellings();

  /** Tests a strip of locations as they were observed. */
  Observed observe(Block strip, MissingDataRule missingRule);
}

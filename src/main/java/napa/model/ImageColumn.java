package napa.model;

import java.io.Serializable;
import napa.math.Moments;
import napa.math.Vectors;

/**
 * A column of a model matrix that each location has its own values of.
 *
 * @param image which of the {@link Values#images} gives them
 * @param factors what the centred image is multiplied by in each row; 1 unless it is in an
 *     interaction
 */
public record ImageColumn(int column, int image, double[] factors) implements Serializable {
  /** Where the image is missing so is the row, whose value then does not matter. */
  Regressor at(Block block, int position, String name) {
    double[][] rows = block.images().get(image).values();
    double[] own = Vectors.of(rows.length, row -> rows[row][position]);
    double mean = Moments.ofFinite(own).mean();
    return new Regressor(
        name,
        Vectors.of(
            own.length, row -> Double.isNaN(own[row]) ? 0 : factors[row] * (own[row] - mean)));
  }
}

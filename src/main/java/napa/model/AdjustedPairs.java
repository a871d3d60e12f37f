package napa.model;

import java.util.function.ObjIntConsumer;
import napa.shard.Column;
import napa.shard.Tile;

/**
 * Pairs with covariates of the subject: one sample of the differences. Rows are as in {@link
 * Pairs}.
 */
public record AdjustedPairs(Regression ofDifferences) implements Design {
  @Override
  public int rows() {
    return 2 * ofDifferences.rows();
  }

  @Override
  public double labellings() {
    return ofDifferences.labellings();
  }

  @Override
  public boolean givesTests() {
    return true;
  }

  @Override
  public Score score() {
    return ofDifferences.score();
  }

  @Override
  public void measure(double[][] values, Strip strip) {
    new Pairs(ofDifferences.rows()).measure(values, strip);
    ofDifferences.measure(Pairs.combined(values, 1, -1), strip);
    strip.columns.put(Column.DIFFERENCE, strip.column(Column.ESTIMATE));
  }

  @Override
  public Relabelling relabelling(Shuffles shuffles) {
    return new OfDifferences(ofDifferences.relabelling(shuffles));
  }

  private record OfDifferences(Relabelling flips) implements Relabelling {
    @Override
    public int count() {
      return flips.count();
    }

    @Override
    public void run(double[][] values, Tile observed, ObjIntConsumer<Tile> each) {
      flips.run(Pairs.combined(values, 1, -1), observed, each);
    }
  }
}

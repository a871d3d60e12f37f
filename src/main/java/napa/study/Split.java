package napa.study;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Sites;
import napa.math.Moments;
import napa.math.Vectors;
import napa.model.Block;
import napa.shard.Shards;
import napa.subjects.Adjustment;

/**
 * Splits real subjects at random, so that nothing differs, and may then plant a known signal: a
 * ball with a random centre, raised in the first part.
 *
 * @param tested the locations that a ball may cover
 * @param cases the size of the first part
 * @param effectSize the height of the ball in standard deviations; 0 plants nothing
 * @param extent the share of the locations in the ball
 */
record Split(
    String name,
    Domain domain,
    Sites tested,
    Adjustment adjustment,
    int cases,
    double effectSize,
    double extent)
    implements Serializable {
  private static final int MOST_DRAWS = 1000;

  List<Scorecard> replicate(Shards<Block> blocks, ReplicatePlan trial, int number) {
    long seed = trial.seed(name, number);
    Random random = new Random(seed);
    boolean[] isCase = draw(random);
    BitSet ball = effectSize == 0 ? new BitSet() : ball(random.nextInt(tested.size()));
    double height = effectSize;
    return Scorecard.of(
        trial.ask(
            domain,
            blocks.map(block -> raised(block, isCase, ball, height)),
            adjustment.design(isCase),
            seed),
        trial.rules(),
        height > 0
            ? new Scorecard.Truth(ball, new BitSet())
            : new Scorecard.Truth(new BitSet(), ball));
  }

  /** Takes the same share of every stratum, and no split that the covariates would explain. */
  private boolean[] draw(Random random) {
    int[] strata = adjustment.strata();
    for (int draw = 0; draw < MOST_DRAWS; draw++) {
      List<Integer> rows = new ArrayList<>(IntStream.range(0, strata.length).boxed().toList());
      Collections.shuffle(rows, random);
      rows.sort(Comparator.comparingInt(row -> strata[row]));
      boolean[] isCase = new boolean[strata.length];
      for (int k = 0; k < cases; k++) {
        isCase[rows.get((int) ((long) k * strata.length / cases))] = true;
      }
      if (!adjustment.confounds(isCase)) {
        return isCase;
      }
    }
    throw new InputException(
        "These " + strata.length + " subjects are too few to be split with so many covariates.");
  }

  /** The locations nearest to one of them, those of its own series first. */
  private BitSet ball(int centre) {
    int[] locations = tested.locations();
    double[] distance =
        Vectors.of(
            locations.length,
            i ->
                Arrays.stream(tested.coordinates())
                    .mapToDouble(axis -> Math.pow(axis[i] - axis[centre], 2))
                    .sum());
    BitSet ball = new BitSet();
    Arrays.stream(Vectors.order(distance))
        .mapToObj(i -> locations[i])
        .sorted(
            Comparator.comparing(
                location -> domain.series(location) != domain.series(locations[centre])))
        .limit(Math.max(1, Math.round(extent * locations.length)))
        .forEach(ball::set);
    return ball;
  }

  private static Block raised(Block block, boolean[] isCase, BitSet ball, double effectSize) {
    int[] locations = block.sites().locations();
    double[] step =
        Vectors.of(
            locations.length,
            i ->
                ball.get(locations[i])
                    ? effectSize * Moments.of(block.column(i)).standardDeviation()
                    : 0);
    double[][] values = block.values().clone();
    for (int row = 0; row < values.length && !ball.isEmpty(); row++) {
      double[] original = values[row];
      values[row] = isCase[row] ? Vectors.of(step.length, i -> original[i] + step[i]) : original;
    }
    return new Block(block.sites(), values);
  }
}

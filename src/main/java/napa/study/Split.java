package napa.study;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import napa.geometry.Domain;
import napa.geometry.Incidence;
import napa.geometry.Locations;
import napa.math.Moments;
import napa.math.Vectors;
import napa.model.Block;
import napa.shard.Shards;

/**
 * Makes real subjects' data null at random, and may then plant a known signal: a ball with a random
 * centre, raised in the first part or with the tested column.
 *
 * @param tested the locations that a ball may cover
 * @param effectSize the height of the ball in standard deviations; 0 plants nothing
 * @param extent the share of the locations in the ball
 */
record Split(
    String name,
    Domain domain,
    Locations tested,
    NullDraw nullDraw,
    double effectSize,
    double extent)
    implements Serializable {

  List<Scorecard> replicate(Shards<Block> blocks, ReplicatePlan trial, int number) {
    long seed = trial.seed(name, number);
    Random random = new Random(seed);
    NullDraw.Draw draw = nullDraw.draw(random);
    BitSet ball = effectSize == 0 ? new BitSet() : ball(random);
    double height = effectSize;
    return Scorecard.of(
        trial.ask(
            domain,
            blocks.map(block -> raised(block, draw, ball, height)),
            draw.design(),
            nullDraw.isByGroup(),
            seed),
        trial.rules(),
        height > 0
            ? new Scorecard.Truth(ball, new BitSet())
            : new Scorecard.Truth(new BitSet(), ball));
  }

  /** The locations nearest to one of them, those of its own series first. */
  private BitSet ball(Random random) {
    int centre = random.nextInt(tested.size());
    int[] locations = tested.locations();
    double[] distance = distances(centre, random);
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

  /** Regions lie in a random order, and so do nodes, which makes a ball of edges a clique. */
  private double[] distances(int centre, Random random) {
    int[] locations = tested.locations();
    if (domain.incidence().isPresent()) {
      Incidence network = domain.incidence().get();
      double[] ofNode = random.doubles(network.nodes().size()).toArray();
      return Vectors.of(
          locations.length,
          i ->
              Math.max(
                  ofNode[network.first()[locations[i]]], ofNode[network.second()[locations[i]]]));
    }
    return !domain.isSpatial()
        ? random.doubles(locations.length).toArray()
        : Vectors.of(
            locations.length,
            i ->
                Arrays.stream(tested.coordinates())
                    .mapToDouble(axis -> Math.pow(axis[i] - axis[centre], 2))
                    .sum());
  }

  private static Block raised(Block block, NullDraw.Draw draw, BitSet ball, double effectSize) {
    int[] locations = block.sites().locations();
    double[] step =
        Vectors.of(
            locations.length,
            i ->
                ball.get(locations[i])
                    ? effectSize * Moments.of(block.column(i)).standardDeviation()
                    : 0);
    double[][] values = new double[draw.sources().length][];
    Arrays.setAll(
        values,
        row -> {
          double[] own = block.values()[draw.sources()[row]];
          return ball.isEmpty() && draw.signs()[row] == 1
              ? own
              : Vectors.of(
                  step.length, i -> draw.signs()[row] * own[i] + draw.exposure()[row] * step[i]);
        });
    return new Block(block.sites(), values);
  }
}

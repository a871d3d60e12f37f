package napa.procedure.calibrated;

import java.util.Arrays;
import napa.math.Vectors;
import napa.resample.ScoreMap;
import napa.shard.TestedLocations;

/**
 * Step 5's counts and masses of one labelling. The far tail needs every location, but the masses
 * and the common levels do not. There, the locations of a fixed sample stand for the others.
 *
 * @param sampled by location, a bit for each range of p in which it is counted: up to 0.01, up to
 *     0.1, and above
 * @param standsFor by range, how many locations a counted one stands for
 * @param massOfZero what a z of exactly 0 counts for in the null mass
 */
record LevelCounter(byte[] sampled, float[] standsFor, double massOfZero) {
  private static final int LEAST_SAMPLE = 1024;
  private static final int MOST_PER_SAMPLED = 32;
  private static final int SLOTS = Levels.COUNT + 1;

  static LevelCounter of(int m, boolean sampled, double massOfZero) {
    int bulk = sampled ? Math.max(LEAST_SAMPLE, m / MOST_PER_SAMPLED) : m;
    int[] sizes = {m, (int) Math.min(m, 4L * bulk), Math.min(m, bulk)};
    LevelCounter counter = new LevelCounter(new byte[m], new float[sizes.length], massOfZero);
    for (int range = 0; range < sizes.length; range++) {
      counter.standsFor[range] = (float) m / sizes[range];
      for (int place : TestedLocations.samplePlaces(m, sizes[range])) {
        counter.sampled[place] |= (byte) (1 << range);
      }
    }
    return counter;
  }

  private static int range(double p) {
    return 2 - Vectors.oneIfAtMost(p, 0.1) - Vectors.oneIfAtMost(p, 0.01);
  }

  /** The tallies by weighting, up and then down. */
  Tally[] count(ScoreMap map, Weights.Map weighing, double maxP) {
    double[] nullWeights = new double[2 * Weighting.COUNT];
    double[] largest = new double[nullWeights.length];
    float[] counts = new float[nullWeights.length * SLOTS];
    double flatLimit = Weighting.FLAT.largestP(maxP);
    double limit = Weighting.JOINT.largestP(maxP);
    double[] ps = map.p();
    int[] chosen = new int[Weights.BLOCK];
    for (int i = 0; i < ps.length; ) {
      int count = 0;
      for (; i < ps.length && count < chosen.length; i++) {
        chosen[count] = i;
        count += (sampled[i] >> range(ps[i])) & 1;
      }
      int[] sites = Arrays.copyOf(chosen, count);
      double[][] weights = weighing.at(sites).weights();
      double[] nullShares = new double[count];
      for (int k = 0; k < count; k++) {
        double p = ps[sites[k]];
        float share = standsFor[range(p)];
        nullShares[k] = p == 1 ? massOfZero * share : p > Tally.NULL_P ? share : 0;
        for (int w = map.z()[sites[k]] > 0 ? 0 : 1;
            w < weights.length && p <= (w < 2 ? flatLimit : limit);
            w += 2) {
          counts[w * SLOTS + Levels.above(p / weights[w][k])] += share;
        }
      }
      for (int w = 0; w < weights.length; w++) {
        nullWeights[w] += Vectors.dot(nullShares, weights[w]);
        for (double weight : weights[w]) {
          largest[w] = weight > largest[w] ? weight : largest[w];
        }
      }
    }
    Tally[] tallies = new Tally[largest.length];
    Arrays.setAll(
        tallies,
        w ->
            Tally.of(
                w < 2 ? largest[w] * ps.length / 2 : largest[w] + nullWeights[w],
                counts,
                w * SLOTS));
    return tallies;
  }
}

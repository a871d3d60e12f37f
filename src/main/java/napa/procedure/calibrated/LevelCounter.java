package napa.procedure.calibrated;

import java.util.Arrays;
import napa.resample.ScoreMap;
import napa.shard.TestedLocations;

/**
 * Step 5's counts and masses of one labelling. The far tail needs every location, but the masses
 * and the common levels do not. There, the locations of a fixed sample stand for the others.
 *
 * @param inTail how many locations each one stands for where its p lies between 0.01 and 0.1
 * @param inBulk the same above 0.1
 */
record LevelCounter(float[] inTail, float[] inBulk) {
  private static final int LEAST_SAMPLE = 1024;
  private static final int MOST_PER_SAMPLED = 32;
  private static final int SLOTS = Levels.COUNT + 1;
  private static final Weighting[] WEIGHTINGS = Weighting.values();

  static LevelCounter of(int m, boolean sampled) {
    int bulk = sampled ? Math.max(LEAST_SAMPLE, m / MOST_PER_SAMPLED) : m;
    return new LevelCounter(sample(m, (int) Math.min(m, 4L * bulk)), sample(m, bulk));
  }

  private static float[] sample(int m, int size) {
    int[] sample = TestedLocations.samplePlaces(m, size);
    float[] standsFor = new float[m];
    for (int place : sample) {
      standsFor[place] = (float) m / sample.length;
    }
    return standsFor;
  }

  /** The tallies by weighting, up and then down. */
  Tally[] count(ScoreMap map, Weights.Map weighing) {
    double[] weights = new double[2 * Weighting.COUNT];
    double[] nullWeights = new double[weights.length];
    double[] largest = new double[weights.length];
    float[] counts = new float[weights.length * SLOTS];
    double[] ps = map.p();
    for (int i = 0; i < ps.length; i++) {
      double p = ps[i];
      float share = p > 0.1 ? inBulk[i] : p > 0.01 ? inTail[i] : 1;
      if (share > 0) {
        weighing.at(i, weights);
        for (int w = map.z()[i] > 0 ? 0 : 1;
            w < weights.length && p <= WEIGHTINGS[w >> 1].largestP();
            w += 2) {
          counts[w * SLOTS + Levels.above(p / weights[w])] += share;
        }
        double nullShare = p > Tally.NULL_P ? share : 0;
        for (int w = 0; w < weights.length; w++) {
          nullWeights[w] += nullShare * weights[w];
          largest[w] = weights[w] > largest[w] ? weights[w] : largest[w];
        }
      }
    }
    Tally[] tallies = new Tally[weights.length];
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

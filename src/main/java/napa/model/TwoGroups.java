package napa.model;

import java.util.Optional;
import java.util.stream.IntStream;
import napa.shard.Column;
import napa.shard.Shards;

/** Two independent groups, one row a subject. Relabelling shuffles the group labels. */
public final class TwoGroups implements Design {
  private final int[] cases;
  private final int[] controls;

  public TwoGroups(boolean[] isCase) {
    cases = IntStream.range(0, isCase.length).filter(row -> isCase[row]).toArray();
    controls = IntStream.range(0, isCase.length).filter(row -> !isCase[row]).toArray();
  }

  /** What the skewness of the values is multiplied by in that of the difference of the means. */
  static double skewFactor(double inverseCases, double inverseControls) {
    return (inverseCases - inverseControls) / Math.sqrt(inverseCases + inverseControls);
  }

  @Override
  public int rows() {
    return cases.length + controls.length;
  }

  @Override
  public double labellings() {
    return Shuffles.choices(rows(), cases.length);
  }

  @Override
  public boolean isPlain() {
    return true;
  }

  @Override
  public Score score() {
    return new GroupScore();
  }

  @Override
  public Relabelling relabelling(Shuffles shuffles) {
    return new LabelShuffles(shuffles.subsets(rows(), sumsCases() ? cases : controls), sumsCases());
  }

  @Override
  public Optional<Relabelling> withUnequalVariances(
      Shuffles shuffles, Pooling observed, Shards<Block> sample) {
    int[][][] draws = shuffles.draws(rows(), Math.min(cases.length, controls.length));
    // The smaller group is drawn first, whichever its name.
    int own = sumsCases() ? 0 : 1;
    return Optional.of(new ScaledDraws(cases, draws[own], draws[1 - own], observed));
  }

  @Override
  public void measure(double[][] values, Strip strip) {
    GroupMoments first = GroupMoments.of(values, cases);
    GroupMoments second = GroupMoments.of(values, controls);
    for (int i = 0; i < strip.width; i++) {
      double n1 = first.count()[i];
      double n2 = second.count()[i];
      double within = first.squares()[i] + second.squares()[i];
      double difference = first.mean()[i] - second.mean()[i];
      double spread =
          Math.sqrt((within + difference * difference * n1 * n2 / (n1 + n2)) / (n1 + n2));
      double cubes =
          first.cubesAbout(i, -difference * n2 / (n1 + n2))
              + second.cubesAbout(i, difference * n1 / (n1 + n2));
      strip.column(Column.N_CASE)[i] = n1;
      strip.column(Column.N_CONTROL)[i] = n2;
      strip.column(Column.MEAN_CASE)[i] = first.mean()[i];
      strip.column(Column.MEAN_CONTROL)[i] = second.mean()[i];
      strip.column(Column.DIFFERENCE)[i] = difference;
      strip.column(Column.CASE_SQUARED_SE)[i] = first.error(i);
      strip.column(Column.CONTROL_SQUARED_SE)[i] = second.error(i);
      strip.column(Column.CASE_UNIT_ERROR)[i] = 1 / n1;
      strip.column(Column.CONTROL_UNIT_ERROR)[i] = 1 / n2;
      strip.column(Column.CONTROL_WEIGHT)[i] = first.error(i) / (first.error(i) + second.error(i));
      strip.column(Column.SPREAD)[i] = spread;
      strip.column(Column.SKEWNESS)[i] = cubes / (n1 + n2) / (spread * spread * spread);
      strip.column(Column.SKEW_FACTOR)[i] = skewFactor(1 / n1, 1 / n2);
      strip.column(Column.CASE_DF)[i] = n1 - 1;
      strip.column(Column.CONTROL_DF)[i] = n2 - 1;
      strip.column(Column.EFFECT_SIZE)[i] = difference / Math.sqrt(within / (n1 + n2 - 2));
      strip.column(Column.STATISTIC)[i] = difference / Math.sqrt(first.error(i) + second.error(i));
      if (!Untested.isEnough(n1, cases.length) || !Untested.isEnough(n2, controls.length)) {
        strip.untested[i] = Untested.TOO_FEW_VALUES;
      } else if (within == 0) {
        strip.untested[i] = Untested.CONSTANT;
      }
    }
  }

  /**
   * Only one group is summed. Which one does not depend on its name, so a swap only flips signs.
   */
  private boolean sumsCases() {
    return cases.length == controls.length ? cases[0] == 0 : cases.length < controls.length;
  }
}

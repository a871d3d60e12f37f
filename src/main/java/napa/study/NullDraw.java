package napa.study;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.math.Moments;
import napa.math.Vectors;
import napa.model.Model;
import napa.model.Models;
import napa.subjects.Adjustment;
import napa.subjects.Sample;

/** A way to make real subjects' data null at random. */
interface NullDraw extends Serializable {
  /**
   * One such draw.
   *
   * @param sources the row whose values each row takes
   * @param signs what they are multiplied by
   * @param exposure what a planted signal is multiplied by in each row
   */
  record Draw(Model design, int[] sources, double[] signs, double[] exposure)
      implements Serializable {
    Draw(Model design, double[] exposure) {
      this(
          design,
          IntStream.range(0, exposure.length).toArray(),
          Vectors.filled(exposure.length, 1),
          exposure);
    }
  }

  int MOST_DRAWS = 1000;

  Draw draw(Random random);

  /** What is done, as in "200 random splits into 10 and 10 subjects". */
  String describe(String group);

  /** The standard error of a planted effect, in standard deviations of the values. */
  double standardError();

  /** Whether its results are those of two groups. */
  default boolean isByGroup() {
    return false;
  }

  /** Takes what is told of any doubts about the model. */
  static NullDraw of(Sample sample, Consumer<String> warn) {
    NullDraw plain =
        switch (sample.specification().form()) {
          case UNSPLIT -> new Splits(sample.adjustment(), sample.size() / 2);
          case TWO_GROUPS -> new Splits(sample.adjustment(), sample.count(true));
          case PAIRS -> new Swaps(sample.hypothesis(warn).model());
          default -> new OfModel(sample.hypothesis(warn).model());
        };
    return sample.weights().<NullDraw>map(weights -> new Weighted(plain, weights)).orElse(plain);
  }

  private static <T> T first(Supplier<T> draw, Predicate<T> sound) {
    return Stream.generate(draw)
        .limit(MOST_DRAWS)
        .filter(sound)
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "These subjects are too few to be split with so many covariates."));
  }

  /** Takes the same share of every stratum, and no split that the covariates would explain. */
  record Splits(Adjustment adjustment, int cases) implements NullDraw {
    @Override
    public boolean isByGroup() {
      return true;
    }

    public Splits {
      if (Math.min(cases, adjustment.strata().length - cases) < 3) {
        throw new InputException(
            "There are "
                + adjustment.strata().length
                + " subjects to split, and each part needs at least 3.");
      }
    }

    @Override
    public Draw draw(Random random) {
      int[] strata = adjustment.strata();
      boolean[] isCase =
          first(
              () -> {
                List<Integer> rows =
                    new ArrayList<>(IntStream.range(0, strata.length).boxed().toList());
                Collections.shuffle(rows, random);
                rows.sort(Comparator.comparingInt(row -> strata[row]));
                boolean[] part = new boolean[strata.length];
                IntStream.range(0, cases)
                    .forEach(k -> part[rows.get((int) ((long) k * strata.length / cases))] = true);
                return part;
              },
              part -> adjustment.model(part).isEstimable());
      return new Draw(
          adjustment.model(isCase), Vectors.of(isCase.length, row -> isCase[row] ? 1 : 0));
    }

    @Override
    public String describe(String group) {
      return "random splits%s into %d and %d subjects"
          .formatted(group, cases, adjustment.strata().length - cases);
    }

    @Override
    public double standardError() {
      return Math.sqrt(1.0 / cases + 1.0 / (adjustment.strata().length - cases));
    }
  }

  /** Shuffles the tested columns or, for a test of the mean, flips the subjects' signs. */
  record OfModel(Model design) implements NullDraw {
    @Override
    public Draw draw(Random random) {
      int n = design.rows();
      if (design.isOfMean()) {
        double[] signs = Vectors.of(design.units().count(), unit -> random.nextBoolean() ? 1 : -1);
        return new Draw(
            design,
            IntStream.range(0, n).toArray(),
            Vectors.select(signs, design.units().ofRow()),
            design.tested().get(0).values());
      }
      Model shuffled = first(() -> Models.shuffled(design, random.nextLong()), Model::isEstimable);
      double[] column = Vectors.centred(shuffled.tested().get(0).values());
      double deviation = Moments.of(column).standardDeviation();
      return new Draw(shuffled, Vectors.of(n, row -> column[row] / deviation));
    }

    @Override
    public String describe(String group) {
      int units = design.units().count();
      return "random %s%s, in %s"
          .formatted(
              design.isOfMean()
                  ? "flips of the signs"
                  : design.flips()
                      ? "reversals of the tested column"
                      : "shuffles of the tested column",
              group,
              units == design.rows()
                  ? units + " subjects"
                  : units + " units of " + design.rows() + " scans");
    }

    @Override
    public double standardError() {
      return 1 / Math.sqrt(design.rows());
    }
  }

  /** Swaps the two conditions of some pairs. */
  record Swaps(Model design) implements NullDraw {
    @Override
    public boolean isByGroup() {
      return true;
    }

    @Override
    public Draw draw(Random random) {
      int n = design.rows();
      int[] swapped = random.ints(n / 2, 0, 2).toArray();
      return new Draw(
          design,
          IntStream.range(0, n).map(row -> row ^ swapped[row / 2]).toArray(),
          Vectors.filled(n, 1),
          Vectors.of(n, row -> 1 - row % 2));
    }

    @Override
    public String describe(String group) {
      return "random swaps within " + design.rows() / 2 + " pairs";
    }

    @Override
    public double standardError() {
      return 2 / Math.sqrt(design.rows());
    }
  }

  /** A given weight stays with its scan. */
  record Weighted(NullDraw plain, double[] weights) implements NullDraw {
    @Override
    public boolean isByGroup() {
      return plain.isByGroup();
    }

    @Override
    public Draw draw(Random random) {
      Draw draw = plain.draw(random);
      return new Draw(
          draw.design.weighted(Vectors.select(weights, draw.sources)),
          draw.sources,
          draw.signs,
          draw.exposure);
    }

    @Override
    public String describe(String group) {
      return plain.describe(group);
    }

    @Override
    public double standardError() {
      return plain.standardError();
    }
  }
}

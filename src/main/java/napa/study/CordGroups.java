package napa.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import napa.math.Groups;
import napa.math.Vectors;
import napa.model.Model;
import napa.subjects.Covariate;

/**
 * Takes 80 of the people who have several scans, calls 20 of them cases at random, and asks whether
 * their change with age differs from the others'.
 *
 * @param people each row's, from 0
 */
record CordGroups(int[] people, double[] ages) implements NullDraw {
  private static final int PEOPLE = 80;
  private static final int CASES = 20;

  @Override
  public Draw draw(Random random) {
    List<int[]> rows =
        new ArrayList<>(Groups.of(Vectors.indices(people.length), row -> people[row]).values());
    rows.removeIf(own -> own.length < 2);
    Collections.shuffle(rows, random);
    int[] sources = rows.stream().limit(PEOPLE).flatMapToInt(Arrays::stream).toArray();
    int[] units =
        IntStream.range(0, PEOPLE).flatMap(k -> Arrays.stream(rows.get(k)).map(row -> k)).toArray();
    Map<String, Covariate> columns =
        Map.of(
            "group",
                new Covariate(
                    "group",
                    Covariate.Kind.NUMERIC,
                    Vectors.of(units.length, row -> units[row] < CASES ? 1 : 0),
                    List.of()),
            "age",
                new Covariate(
                    "age", Covariate.Kind.NUMERIC, Vectors.select(ages, sources), List.of()));
    Model model =
        new UnitCohort("group * within(age) + between(age) + (1 | unit)", columns, units, List.of())
            .model("group:within(age)");
    return new Draw(model, sources, Vectors.filled(units.length, 1), new double[units.length]);
  }

  @Override
  public String describe(String group) {
    return "random groups of %d and %d people".formatted(CASES, PEOPLE - CASES);
  }

  @Override
  public double standardError() {
    return Math.sqrt(1.0 / CASES + 1.0 / (PEOPLE - CASES));
  }
}

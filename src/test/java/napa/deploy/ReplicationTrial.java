package napa.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.io.Session;
import napa.math.Moments;
import napa.math.Vectors;
import napa.model.EffectSize;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.Analysis;
import napa.pipeline.RunResult;
import napa.pipeline.TestResult;
import napa.report.findings.Findings;
import napa.report.findings.Interval;
import napa.shard.Column;
import napa.shard.Tile;
import napa.testing.Needs;
import napa.testing.Python;
import napa.testing.TestSpark;
import org.apache.commons.lang3.function.FailableIntFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Prints the table of effect sizes in docs/validation.md. A small study is drawn, and its sizes at
 * its strongest peaks are set against the truth, which for real data is what the other subjects
 * show there.
 */
class ReplicationTrial {
  private static final int PEAKS = 10;

  @TempDir Path temp;

  @ParameterizedTest
  @CsvSource({"balls, 1, 40", "balls, 0, 40", "line, 0.7, 200"})
  void simulated(String shape, double height, int draws) throws Exception {
    String truth =
        Python.run(
            """
        import os, sys, numpy as np, nibabel, scipy.ndimage
        os.chdir(sys.argv[1])
        line, height = sys.argv[2] == "line", float(sys.argv[3])
        x = np.indices((60, 1, 1) if line else (32, 32, 32))
        ball = lambda *centre: sum((x[k] - centre[k]) ** 2 for k in range(3)) <= 16
        d = height * (np.exp(-((x[0] - 20) / 6) ** 2) if line else ball(8, 8, 8) | ball(22, 20, 16))
        blur = lambda noise: scipy.ndimage.gaussian_filter(noise, (1.5, 1.5 * (not line), 1.5 * (not line), 0), mode="wrap")
        impulse = np.zeros((*d.shape, 1))
        impulse[0, 0, 0] = 1
        for draw in range(int(sys.argv[4])):
            noise = blur(np.random.default_rng(draw).normal(size=(*d.shape, 30))) / np.linalg.norm(blur(impulse))
            nibabel.save(nibabel.Nifti1Image((d[..., None] + noise).astype("f4"), np.eye(4)), f"{draw}.nii")
        print(*d.ravel("F"))
        """,
            temp,
            shape,
            height,
            draws);
    double[] d = Stream.of(truth.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
    print(
        shape + " " + height,
        draws,
        draw -> {
          Findings small =
              findings(
                  Options.DEFAULTS
                      .with(Option.IMAGES, temp.resolve(draw + ".nii").toString())
                      .with(Option.ONE_SAMPLE, "true"));
          return score(
              small,
              location -> d[small.domain().offset(location)],
              shape.equals("line") ? 1 : PEAKS);
        });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "heat/scans.csv; 0; 20; subjects=@ images=heat/contrasts.nii.gz mask=heat/mask.nii.gz group-column=condition paired=true case=heat control=warmth",
        "lesions/participants.tsv; 0; 200; subjects=@ images=lesions/lesions.nii.gz mask=lesions/mask.nii.gz case=severe control=mild",
        "twins/thickness.tsv; 1; 60; table=@ columns=*_thickavg model=age+sex+(1|family_id) test=age"
      })
  void real(String file, int unitColumn, int drawn, String asked) throws Exception {
    Path data = Needs.shared("data");
    List<String> lines = Files.readAllLines(data.resolve(file));
    String separator = file.endsWith(".tsv") ? "\t" : ",";
    Function<String, String> unit = line -> line.split(separator, -1)[unitColumn];
    Path parted = temp.resolve("parted.txt");
    Options given = Options.DEFAULTS;
    for (String option : asked.split(" ", -1)) {
      String[] sides = option.split("=", 2);
      given =
          given.with(
              Option.named("option", sides[0], Option.Scope.values()),
              sides[1].equals("@")
                  ? parted.toString()
                  : sides[1].contains("/") ? data.resolve(sides[1]).toString() : sides[1]);
    }
    Options options = given;
    print(
        file + " " + drawn,
        30,
        draw -> {
          List<String> units =
              new ArrayList<>(lines.stream().skip(1).map(unit).distinct().toList());
          Collections.shuffle(units, new Random(draw));
          Set<String> small = Set.copyOf(units.subList(0, drawn));
          Files.write(
              parted,
              Stream.concat(
                      Stream.of(lines.get(0) + separator + "part"),
                      lines.stream()
                          .skip(1)
                          .map(
                              line ->
                                  line
                                      + separator
                                      + (small.contains(unit.apply(line)) ? "small" : "rest")))
                  .toList());
          Tile rest = findings(options.with(Option.WHERE, "part=rest")).tested();
          return score(
              findings(options.with(Option.WHERE, "part=small")),
              location -> {
                int row = Arrays.binarySearch(rest.sites().locations(), location);
                return row < 0 ? 0 : rest.get(Column.EFFECT_SIZE)[row];
              },
              PEAKS);
        });
  }

  private static Findings findings(Options options) {
    try (RunResult run =
        Analysis.of(
            Session.of(TestSpark.session()),
            options.with(Option.METHOD, "bh"),
            false,
            message -> {})) {
      TestResult test = run.first();
      return new Findings(
          test.summary(),
          test.tiling().value().domain(),
          Tile.merged(test.tiles().collect(tile -> tile)),
          test.anatomy(),
          List.of());
    }
  }

  /**
   * The means at the peaks of the true, observed and shrunken size, and of both coverages; then
   * both squared errors of the map.
   */
  private static double[] score(Findings small, IntToDoubleFunction truthAt, int peaks) {
    Tile tile = small.tested();
    double[] observed = tile.get(Column.EFFECT_SIZE);
    double[] shrunken = tile.get(Column.SHRUNKEN_EFFECT_SIZE);
    double[] t =
        Vectors.of(
            tile.size(), i -> tile.get(Column.ESTIMATE)[i] / tile.get(Column.STANDARD_ERROR)[i]);
    double[] truth = Vectors.of(t.length, i -> truthAt.applyAsDouble(small.location(i)));
    BitSet lower = new BitSet();
    small
        .domain()
        .neighbours(26)
        .link(
            tile.sites().locations(),
            (one, other) -> lower.set(Math.abs(t[one]) < Math.abs(t[other]) ? one : other));
    int[] strongest =
        IntStream.of(Vectors.order(Vectors.of(t.length, i -> -Math.abs(t[i]))))
            .filter(i -> !lower.get(i))
            .limit(peaks)
            .toArray();
    EffectSize size = small.summary().hypothesis().orElseThrow().fittedEffectSize();
    Function<Interval, IntToDoubleFunction> ordinary =
        end -> i -> size.at(tile, i, end.at(tile, i) / tile.get(Column.STANDARD_ERROR)[i]);
    DoubleStream atPeaks =
        Stream.<IntToDoubleFunction>of(
                i -> Math.signum(t[i]) * truth[i],
                i -> Math.abs(observed[i]),
                i -> Math.signum(t[i]) * shrunken[i],
                i ->
                    ordinary.apply(Interval.CI_LOW).applyAsDouble(i) <= truth[i]
                            && truth[i] <= ordinary.apply(Interval.CI_HIGH).applyAsDouble(i)
                        ? 1
                        : 0,
                i ->
                    tile.get(Column.SHRUNKEN_LOW)[i] <= truth[i]
                            && truth[i] <= tile.get(Column.SHRUNKEN_HIGH)[i]
                        ? 1
                        : 0)
            .mapToDouble(
                figure -> IntStream.of(strongest).mapToDouble(figure).average().orElseThrow());
    return DoubleStream.concat(
            atPeaks,
            Stream.of(observed, shrunken)
                .mapToDouble(own -> StatUtils.sumSq(Vectors.of(t.length, i -> own[i] - truth[i]))))
        .toArray();
  }

  private static void print(String name, int draws, FailableIntFunction<double[], IOException> draw)
      throws IOException {
    double[][] scores = new double[draws][];
    for (int k = 0; k < draws; k++) {
      scores[k] = draw.apply(k);
    }
    List<Moments> all =
        IntStream.range(0, scores[0].length)
            .mapToObj(j -> Moments.of(Vectors.of(draws, k -> scores[k][j])))
            .toList();
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %.2f |%n",
        name,
        all.stream()
            .limit(5)
            .map(one -> String.format(Locale.ROOT, "%.2f (%.2f)", one.mean(), one.standardError()))
            .collect(Collectors.joining(" | ")),
        all.get(6).mean() / all.get(5).mean());
    assertThat(Math.abs(all.get(2).mean() - all.get(0).mean()))
        .as("the bias that is left")
        .isLessThan(all.get(1).mean() - all.get(0).mean());
  }
}

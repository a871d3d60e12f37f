package napa.resample;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Locations;
import napa.geometry.Tiling;
import napa.math.Vectors;
import napa.model.Block;
import napa.model.Combination;
import napa.model.JointTest;
import napa.model.MissingDataRule;
import napa.model.ModelFitter;
import napa.shard.Shards;
import napa.shard.TestedLocations;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * Lays the maps of several measures side by side, labelling by labelling, for a {@link
 * Combination}.
 */
public final class JointScores {
  private static final int TILE_SIZE = 4096;

  /** The same batch of each measure. */
  private record Beside(List<ScoreBatch> batches) implements Serializable {
    /** By measure, then location of the domain. NaN where a measure is not tested. */
    double[][] scores(int labelling, List<Shards.Shared<TestedLocations>> places) {
      double[][] scores = new double[batches.size()][];
      Arrays.setAll(
          scores,
          k -> {
            TestedLocations tested = places.get(k).get();
            return tested.overDomain(
                batches.get(k).decode(labelling, tested, new ScoreMap(tested.size())).z());
          });
      return scores;
    }

    IntStream labellings() {
      return IntStream.range(batches.get(0).first(), batches.get(0).end());
    }
  }

  private JointScores() {}

  /** With the measures' correlation in the shuffles. */
  public static JointTest jointTest(List<ScoreMaps> parts) {
    var places = places(parts);
    Shards<Beside> beside = beside(parts);
    RealMatrix products =
        beside
            .map(
                own ->
                    own.labellings()
                        .filter(labelling -> labelling > 0)
                        .mapToObj(labelling -> products(own.scores(labelling, places)))
                        .reduce(
                            MatrixUtils.createRealMatrix(places.size(), places.size()),
                            RealMatrix::add))
            .sum(RealMatrix::add);
    if (IntStream.range(0, parts.size()).anyMatch(k -> products.getEntry(k, k) == 0)) {
      throw new InputException("--joint finds no location at which every measure can be tested.");
    }
    return JointTest.of(products, parts.get(0).statistics.modelFitter().design().labellings());
  }

  /** The test of the observed labelling, at the locations where every part is tested. */
  public static LocationStatistics observed(List<ScoreMaps> parts, Combination test) {
    var places = places(parts);
    Domain domain = parts.get(0).statistics.tested().domain();
    Shards<Beside> beside = beside(parts);
    Tiling tiling = new Tiling(domain, TILE_SIZE);
    Shards<Block> tiles =
        beside.<Block, Block>exchange(
            tiling.tileCount(),
            (number, own) -> {
              if (number > 0) {
                return List.of();
              }
              Block all =
                  new Block(
                      Locations.of(tiling.domain(), Vectors.indices(tiling.domain().size())),
                      own.scores(0, places));
              return Shards.Parcel.toEach(
                  tiling.tileCount(), tile -> Block.of(all, tiling.locations(tile)));
            },
            (tile, only) -> only.get(0));
    return LocationStatistics.of(domain, tiles, new ModelFitter(test, MissingDataRule.HALF));
  }

  static ScoreMaps.Batches batches(LocationStatistics joint, List<ScoreMaps> parts) {
    var places = places(parts);
    Shards.Shared<TestedLocations> common = joint.shared();
    Combination test = (Combination) joint.modelFitter().design();
    return new ScoreMaps.Batches(
        beside(parts)
            .map(
                own -> {
                  TestedLocations tested = common.get();
                  int first = own.batches.get(0).first();
                  int end = own.batches.get(0).end();
                  List<byte[]> codes =
                      Arrays.stream(tested.tileSizes())
                          .mapToObj(size -> new byte[(end - first) * size * ScoreMap.BYTES])
                          .toList();
                  own.labellings()
                      .forEach(
                          labelling -> {
                            double[] z =
                                Vectors.select(
                                    test.z(own.scores(labelling, places), labelling),
                                    tested.locations());
                            for (int tile = 0; tile < codes.size(); tile++) {
                              int[] inTile = tested.places(tile);
                              ScoreMap.encode(
                                  Vectors.select(z, inTile),
                                  codes.get(tile),
                                  (labelling - first) * inTile.length);
                            }
                          });
                  return new ScoreBatch(first, end, codes);
                })
            .keep(),
        parts.get(0).batches.firsts());
  }

  private static List<Shards.Shared<TestedLocations>> places(List<ScoreMaps> parts) {
    return parts.stream().map(part -> part.statistics.shared()).toList();
  }

  private static Shards<Beside> beside(List<ScoreMaps> parts) {
    Shards<Beside> beside = parts.get(0).batches.shards().map(batch -> new Beside(List.of(batch)));
    for (ScoreMaps part : parts.subList(1, parts.size())) {
      beside =
          beside.zip(
              part.batches.shards(),
              (earlier, batch) ->
                  new Beside(Stream.concat(earlier.batches.stream(), Stream.of(batch)).toList()));
    }
    return beside;
  }

  private static RealMatrix products(double[][] scores) {
    int[] tested =
        IntStream.range(0, scores[0].length)
            .filter(i -> Arrays.stream(scores).noneMatch(z -> Double.isNaN(z[i])))
            .toArray();
    List<double[]> own = Arrays.stream(scores).map(z -> Vectors.select(z, tested)).toList();
    return MatrixUtils.createRealMatrix(
        own.stream()
            .map(one -> Vectors.of(own.size(), k -> Vectors.dot(one, own.get(k))))
            .toArray(double[][]::new));
  }
}

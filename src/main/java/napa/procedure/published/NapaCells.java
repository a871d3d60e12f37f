package napa.procedure.published;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import napa.geometry.Box;
import napa.math.Vectors;

/**
 * Groups of locations in (x, y, z, U), each known by its count, its centre and its scatter. The
 * cells of several tiles merge into those of the whole.
 *
 * @param centres by axis, then cell
 * @param large 1 where a cell's p-values are large, or else 0
 * @param spaceScatter the mean squared distance of a cell's locations from its centre, in space
 * @param auxiliaryScatter the same in U
 */
record NapaCells(
    double[][] centres,
    double[] counts,
    double[] large,
    double[] spaceScatter,
    double[] auxiliaryScatter)
    implements Serializable {
  static final int U = 3;

  private record Key(long x, long y, long z, long u, double large) {}

  /** One cell for each location. */
  static NapaCells single(double[][] points, double[] large) {
    int size = large.length;
    return new NapaCells(
        points, Vectors.filled(size, 1), large, new double[size], new double[size]);
  }

  static NapaCells concat(List<NapaCells> parts) {
    double[][] centres = new double[U + 1][];
    Arrays.setAll(
        centres, axis -> Vectors.concat(parts.stream().map(part -> part.centres[axis]).toList()));
    return new NapaCells(
        centres,
        Vectors.concat(parts.stream().map(NapaCells::counts).toList()),
        Vectors.concat(parts.stream().map(NapaCells::large).toList()),
        Vectors.concat(parts.stream().map(NapaCells::spaceScatter).toList()),
        Vectors.concat(parts.stream().map(NapaCells::auxiliaryScatter).toList()));
  }

  int size() {
    return counts.length;
  }

  /** From a cell's centre to the nearest point of a box, in space alone. */
  double distance(int j, Box box) {
    double squared = 0;
    for (int axis = 0; axis < U; axis++) {
      double centre = centres[axis][j];
      double gap = Math.max(0, Math.max(box.low()[axis] - centre, centre - box.high()[axis]));
      squared += gap * gap;
    }
    return Math.sqrt(squared);
  }

  NapaCells select(int[] cells) {
    return new NapaCells(
        Arrays.stream(centres).map(axis -> Vectors.select(axis, cells)).toArray(double[][]::new),
        Vectors.select(counts, cells),
        Vectors.select(large, cells),
        Vectors.select(spaceScatter, cells),
        Vectors.select(auxiliaryScatter, cells));
  }

  /** Merges the cells whose centres share a box of these sides, and whose p-values are alike. */
  NapaCells merged(double spaceSide, double auxiliarySide) {
    Map<Key, List<Integer>> boxes = new LinkedHashMap<>();
    for (int i = 0; i < size(); i++) {
      Key key =
          new Key(
              box(centres[0][i], spaceSide),
              box(centres[1][i], spaceSide),
              box(centres[2][i], spaceSide),
              box(centres[U][i], auxiliarySide),
              large[i]);
      boxes.computeIfAbsent(key, absent -> new ArrayList<>()).add(i);
    }
    int size = boxes.size();
    NapaCells merged =
        new NapaCells(
            new double[U + 1][size],
            new double[size],
            new double[size],
            new double[size],
            new double[size]);
    int cell = 0;
    for (List<Integer> members : boxes.values()) {
      mergeInto(merged, cell++, members);
    }
    return merged;
  }

  private void mergeInto(NapaCells merged, int cell, List<Integer> members) {
    for (int i : members) {
      merged.counts[cell] += counts[i];
      merged.large[cell] = large[i];
    }
    for (int i : members) {
      for (int axis = 0; axis <= U; axis++) {
        merged.centres[axis][cell] += centres[axis][i] * counts[i] / merged.counts[cell];
      }
    }
    for (int i : members) {
      double share = counts[i] / merged.counts[cell];
      double squared = 0;
      for (int axis = 0; axis < U; axis++) {
        squared += Math.pow(centres[axis][i] - merged.centres[axis][cell], 2);
      }
      merged.spaceScatter[cell] += share * (spaceScatter[i] + squared);
      merged.auxiliaryScatter[cell] +=
          share * (auxiliaryScatter[i] + Math.pow(centres[U][i] - merged.centres[U][cell], 2));
    }
  }

  /** The odd shift keeps a grid's points off the edges, where rounding would choose their box. */
  private static long box(double value, double side) {
    return (long) Math.floor(value / side + 0.0123456789);
  }
}

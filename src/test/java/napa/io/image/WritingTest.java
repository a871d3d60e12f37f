package napa.io.image;

import static napa.io.image.Samples.STORAGE;
import static napa.io.image.Samples.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import napa.geometry.Domain;
import napa.geometry.Grid;
import napa.geometry.Mesh;
import napa.geometry.Points;
import napa.geometry.Surface;
import napa.geometry.Voxels;
import napa.io.Storage;
import napa.io.space.Codec;
import napa.math.Vectors;
import napa.testing.Python;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WritingTest {
  @TempDir Path folder;

  @Test
  void whatIsWrittenReadsBackHereAndInNibabel() throws Exception {
    Random random = new Random(7);
    List<Map<String, Object>> written = new ArrayList<>();
    for (int trial = 0; trial < 90; trial++) {
      int[] shape = trial == 0 ? new int[] {1, 40_000, 1} : random.ints(3, 1, 7).toArray();
      boolean sheared = trial % 10 == 9;
      Grid grid = new Grid(shape, affine(random, trial % 2 == 0, sheared));
      NiftiType type = NiftiType.values()[trial % 3];
      double[] values = new double[grid.voxelCount()];
      Arrays.setAll(values, i -> value(random, type));
      Path file = folder.resolve(trial + ".nii.gz");
      Nifti.write(Files.newOutputStream(file), grid, values, type);

      Volume volume = Volume.read(STORAGE, at(file));
      assertThat(volume.values()).isEqualTo(values);
      assertThat(volume.grid().shape()).isEqualTo(shape);
      assertThat(Affines.gap(volume.grid().affine(), grid.affine(), shape)).isLessThan(1e-4);
      assertThat(Inspection.json(STORAGE, at(file))).doesNotContain("disagree");
      written.add(
          Map.of("shape", shape, "affine", grid.affine(), "values", values, "sheared", sheared));
    }
    new ObjectMapper().writeValue(folder.resolve("written.json").toFile(), written);
    String script =
        """
        import json, sys, nibabel as nib, numpy as np
        from numpy.testing import assert_allclose, assert_equal
        for n, expected in enumerate(json.load(open(sys.argv[1] + "/written.json"))):
            image = nib.load(f"{sys.argv[1]}/{n}.nii.gz")
            assert type(image) is (nib.Nifti1Image if n else nib.Nifti2Image)
            assert list(image.shape) == expected["shape"]
            assert image.header.get_xyzt_units()[0] == "mm"
            assert_equal(image.get_fdata().ravel("F"), expected["values"])
            assert_allclose(image.affine[:3], expected["affine"], rtol=1e-7, atol=1e-12)
            qform, code = image.get_qform(coded=True)
            assert (code == 0) == expected["sheared"], n
            if code:
                assert_allclose(qform, image.affine, atol=2e-3)
        print(n + 1)
        """;
    assertThat(Python.run(script, folder)).isEqualTo("90");
  }

  @Test
  void aMapOfMillionsOfVoxelsHasEachValueAtItsOffset() throws Exception {
    Grid grid = new Grid(new int[] {170, 170, 170}, affine(new Random(1), true, false));
    Voxels voxels = new Voxels(grid, offset -> offset % 1024 == 0);
    writeMap(
        STORAGE,
        at(folder),
        "offset",
        voxels,
        Vectors.of(voxels.size(), voxels::offset),
        NiftiType.FLOAT32);
    String script =
        """
        import sys, nibabel, numpy
        values = nibabel.load(sys.argv[1] + "/offset.nii.gz").get_fdata().ravel("F")
        present = numpy.flatnonzero(numpy.isfinite(values))
        print(len(present), (values[present] == present).all())
        """;
    assertThat(Python.run(script, folder)).isEqualTo("4798 True");
  }

  @Test
  void mapsAreMissingOutsideAndKeepTinyValues() throws Exception {
    Voxels voxels = new Voxels(Samples.grid(3, 1, 1), offset -> offset != 1);
    writeMap(STORAGE, at(folder), "p", voxels, new double[] {1e-60, 0.5}, NiftiType.FLOAT64);
    writeMap(STORAGE, at(folder), "d", voxels, new double[] {-1, Double.NaN}, NiftiType.INT16);
    Mesh left = new Mesh(new double[9], new int[0], "CortexLeft");
    Mesh other = new Mesh(new double[6], new int[0], "<b>");
    List<BitSet> inside = List.of(BitSet.valueOf(new long[] {5}), BitSet.valueOf(new long[] {2}));
    Surface both = new Surface(List.of(left, other), inside, List.of("lh", "../r"));
    writeMap(STORAGE, at(folder), "p", both, new double[] {1e-60, 0, -2}, NiftiType.FLOAT64);
    Surface one = new Surface(List.of(left), inside.subList(0, 1), List.of());
    writeMap(STORAGE, at(folder), "d", one, new double[] {1, -1}, NiftiType.INT16);
    String script =
        """
        import os, sys, nibabel as nib
        for name in sorted(os.listdir(sys.argv[1])):
            image = nib.load(sys.argv[1] + "/" + name)
            if name.endswith("gii"):
                print(name, *image.agg_data(), *image.meta.values())
            else:
                print(name, *image.get_fdata().ravel())
        """;
    assertThat(Python.run(script, folder).lines())
        .containsExactly(
            "d.func.gii 1.0 0.0 -1.0 CortexLeft",
            "d.nii.gz -1.0 0.0 0.0",
            "p...%2Fr.func.gii nan -2.0",
            "p.lh.func.gii 1.1754944e-38 nan 0.0 CortexLeft",
            "p.nii.gz 1e-60 nan 0.5");
    assertThat(Codec.of(both).maps()).isPresent();
    assertThat(Codec.of(Points.of(new double[2])).maps()).isEmpty();
  }

  @Test
  void aValueThatDoesNotFitIsNotWrapped() {
    Grid grid = Samples.grid(1, 1, 1);
    double[] values = {40_000};
    assertThatThrownBy(
            () -> Nifti.write(OutputStream.nullOutputStream(), grid, values, NiftiType.INT16))
        .hasMessageContaining("40000");
  }

  private static double value(Random random, NiftiType type) {
    return switch (type) {
      case INT16 -> (short) random.nextInt();
      case FLOAT32, OVERLAY -> (float) random.nextGaussian();
      case FLOAT64 -> Math.pow(random.nextDouble(), 60);
    };
  }

  /** An upright affine turns by quarters and halves, where a quaternion is least well behaved. */
  private static double[][] affine(Random random, boolean upright, boolean sheared) {
    double[] parts = random.doubles(4, -1, 1).toArray();
    if (upright) {
      parts = new double[4];
      parts[random.nextInt(4)] = 1;
      parts[random.nextInt(4)] = -1;
    }
    double[][] turn = new Rotation(parts[0], parts[1], parts[2], parts[3], true).getMatrix();
    double[] sizes = {random.nextBoolean() ? -2 : 2, 1, 2.5};
    double[][] affine = new double[3][4];
    for (int world = 0; world < 3; world++) {
      for (int axis = 0; axis < 3; axis++) {
        affine[world][axis] = turn[world][axis] * sizes[axis];
      }
      affine[world][1] += sheared ? 0.1 * affine[world][0] : 0;
      affine[world][3] = 50 * random.nextGaussian();
    }
    return affine;
  }

  private static void writeMap(
      Storage storage,
      org.apache.hadoop.fs.Path folder,
      String name,
      Domain domain,
      double[] values,
      NiftiType type)
      throws IOException {
    Codec.of(domain).maps().orElseThrow().write(storage, folder, name, values, type);
  }
}

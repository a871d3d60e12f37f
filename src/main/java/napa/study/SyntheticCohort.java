package napa.study;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Voxels;
import napa.io.Storage;
import napa.io.image.Nifti;
import napa.io.image.NiftiType;
import napa.io.table.dialect.CsvWriter;
import napa.math.Vectors;
import napa.pipeline.SparkShards;
import napa.pipeline.Workspace;
import napa.study.Recipe.Complication;
import org.apache.hadoop.fs.Path;

/** A synthetic cohort of patients and controls, written with its truth. */
public final class SyntheticCohort implements Serializable {
  private final Recipe model;
  private final long seed;

  private SyntheticCohort(Recipe model, long seed) {
    this.model = model;
    this.seed = seed;
  }

  /** Three balls of the given height, in standard errors, in a brain with voxels of this size. */
  public static SyntheticCohort brain(double mm, int perGroup, double errors, long seed) {
    return new SyntheticCohort(Scenarios.brain(mm, perGroup, errors), seed);
  }

  /** A scenario of {@code study}, with its own group sizes if {@code perGroup} is 0. */
  public static SyntheticCohort of(String scenario, int perGroup, long seed) {
    List<String> names =
        Scenarios.all().stream()
            .filter(one -> one.model().linear() == null)
            .map(Scenario::name)
            .toList();
    if (!names.contains(scenario)) {
      throw new InputException(
          "--scenario is '"
              + scenario
              + "', but must be one of: brain, "
              + String.join(", ", names)
              + ".");
    }
    Recipe model =
        Scenarios.all().stream()
            .filter(one -> one.name().equals(scenario))
            .findFirst()
            .orElseThrow()
            .model();
    return new SyntheticCohort(perGroup == 0 ? model : model.withSizes(perGroup, perGroup), seed);
  }

  public int dimensions() {
    return model.region().dimensions();
  }

  /** Writes an image a scan, {@code mask.nii.gz}, {@code truth.nii.gz} and {@code subjects.csv}. */
  public void writeImages(Workspace workspace, Storage storage, Path folder) throws IOException {
    int tasks = workspace.cores();
    SparkShards.of(workspace, IntStream.range(0, tasks).boxed().toList())
        .collect(
            task -> {
              Population own = new Population(model, seed);
              for (int row = task; row < own.isCase.length; row += tasks) {
                writeImage(
                    storage,
                    new Path(folder, imageName(own, row)),
                    own.domain,
                    own.values(row),
                    NiftiType.FLOAT32);
              }
              return task;
            });
    Population population = new Population(model, seed);
    writeImage(
        storage,
        new Path(folder, "mask.nii.gz"),
        population.domain,
        Vectors.filled(population.domain.size(), 1),
        NiftiType.INT16);
    writeImage(
        storage,
        new Path(folder, "truth.nii.gz"),
        population.domain,
        Arrays.stream(population.truth()).map(Math::signum).toArray(),
        NiftiType.INT16);
    writeSubjects(storage, folder, population, true);
  }

  /** Writes the long table {@code values.csv}, {@code truth.csv} and {@code subjects.csv}. */
  public void writeTable(Storage storage, Path folder) throws IOException {
    Population population = new Population(model, seed);
    try (CsvWriter csv = new CsvWriter(storage.create(new Path(folder, "values.csv")))) {
      csv.row(withAxes(List.of("subject", "group"), "value"));
      for (int row = 0; row < population.isCase.length; row++) {
        writeLocations(
            csv,
            List.of(subject(population, row), group(population, row)),
            population.domain,
            population.values(row));
      }
    }
    try (CsvWriter csv = new CsvWriter(storage.create(new Path(folder, "truth.csv")))) {
      csv.row(withAxes(List.of(), "difference"));
      writeLocations(csv, List.of(), population.domain, population.truth());
    }
    writeSubjects(storage, folder, population, false);
  }

  private List<String> withAxes(List<String> first, String last) {
    List<String> header = new ArrayList<>(first);
    header.addAll(List.of("x", "y", "z").subList(0, dimensions()));
    header.add(last);
    return header;
  }

  private void writeLocations(CsvWriter csv, List<String> first, Voxels domain, double[] values)
      throws IOException {
    for (int i = 0; i < values.length; i++) {
      List<Object> cells = new ArrayList<>(first);
      for (int axis = 0; axis < dimensions(); axis++) {
        cells.add(domain.position(i, axis));
      }
      cells.add(values[i]);
      csv.row(cells);
    }
  }

  private static void writeSubjects(
      Storage storage, Path folder, Population population, boolean paths) throws IOException {
    int columns = paths ? 5 : 4;
    try (CsvWriter csv = new CsvWriter(storage.create(new Path(folder, "subjects.csv")))) {
      csv.row(List.of("subject", "group", "age", "site", "path").subList(0, columns));
      for (int row = 0; row < population.isCase.length; row++) {
        List<Object> cells =
            List.of(
                subject(population, row),
                group(population, row),
                population.age[row],
                "site-" + (population.site[row] + 1),
                imageName(population, row));
        csv.row(cells.subList(0, columns));
      }
    }
  }

  private static void writeImage(
      Storage storage, Path file, Voxels domain, double[] values, NiftiType type) {
    double[] image = new double[domain.grid().voxelCount()];
    for (int i = 0; i < values.length; i++) {
      image[domain.offset(i)] = values[i];
    }
    try {
      Nifti.write(storage.create(file), domain.grid(), image, type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String subject(Population population, int row) {
    return String.format(
        Locale.ROOT, "sub-%05d", 1 + (population.has(Complication.PAIRS) ? row / 2 : row));
  }

  private static String group(Population population, int row) {
    return population.isCase[row] ? "patient" : "control";
  }

  private static String imageName(Population population, int row) {
    return subject(population, row)
        + (population.has(Complication.PAIRS) ? "_" + group(population, row) : "")
        + ".nii.gz";
  }
}

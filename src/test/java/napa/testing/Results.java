package napa.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.math.Vectors;
import org.apache.commons.math3.stat.StatUtils;

/** A results folder, and what the run that wrote it printed. */
public record Results(Path folder, Cli call) {

  /** Runs {@code napa run} into a new folder below {@code parent}. */
  public static Results run(Path parent, Object... arguments) throws IOException {
    Path folder = Files.createTempDirectory(parent, "run").resolve("results");
    return new Results(
        folder,
        Cli.succeed(
            Stream.of(new Object[] {"run"}, arguments, new Object[] {"--out", folder})
                .flatMap(Stream::of)
                .toArray()));
  }

  /** A run on the spinal cord's area at 43 sites. */
  public static Results ofCordSites(Path parent, String options) throws IOException {
    Path folder = Needs.shared("data/cord-sites");
    return run(
        parent,
        "--subjects",
        folder.resolve("participants.tsv"),
        "--table",
        folder.resolve("cord.csv.gz"),
        "--coordinates slice --value-column area",
        options);
  }

  public JsonNode summary() throws IOException {
    return new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
  }

  public Csv locations() {
    return Csv.read(folder.resolve("locations.csv"));
  }

  public List<String> warnings() throws IOException {
    List<String> warnings = new ArrayList<>();
    summary().get("warnings").forEach(warning -> warnings.add(warning.asText()));
    return warnings;
  }

  public Csv clusters() {
    return Csv.read(folder.resolve("clusters.csv"));
  }

  /**
   * The mean of a column over the 27 voxels from 4 to 8 mm, where the shared cases have their
   * effect.
   */
  public double inCube(String column) {
    Csv all = locations();
    List<double[]> axes = Stream.of("x", "y", "z").map(all::numbers).toList();
    return StatUtils.mean(
        Vectors.select(
            all.numbers(column),
            IntStream.range(0, all.rows().size())
                .filter(i -> axes.stream().allMatch(axis -> axis[i] >= 4 && axis[i] <= 8))
                .toArray()));
  }
}

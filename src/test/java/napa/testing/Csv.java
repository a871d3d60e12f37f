package napa.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A plain CSV file without quotes, read without the code under test. */
public record Csv(List<String> header, List<List<String>> rows) {

  public static Csv read(Path file) {
    try {
      List<List<String>> lines =
          Files.readAllLines(file).stream().map(line -> List.of(line.split(",", -1))).toList();
      return new Csv(lines.get(0), lines.subList(1, lines.size()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public List<String> text(String column) {
    return rows.stream().map(row -> row.get(header.indexOf(column))).toList();
  }

  public double[] numbers(String column) {
    return text(column).stream()
        .mapToDouble(
            cell ->
                switch (cell) {
                  case "", "NA" -> Double.NaN;
                  case "true" -> 1;
                  case "false" -> 0;
                  default -> Double.parseDouble(cell);
                })
        .toArray();
  }
}

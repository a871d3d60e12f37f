package napa.io.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.testing.Cli;
import napa.testing.Python;
import org.apache.commons.io.IOUtils;

/** Lists and tables of the twelve subjects of {@code cohorts.py}, in one folder. */
record Cohorts(Path folder) {
  static final String GROUPS = "--case patient --control control";

  static Cohorts withImages(Path folder) throws Exception {
    Python.run(IOUtils.resourceToString("/napa/io/store/cohorts.py", UTF_8), folder);
    return new Cohorts(folder);
  }

  static double value(int s, double x, double y, double z) {
    return Math.pow(7 * s + 3 * x + 5 * y + 11 * z, 2) % 17 / 4
        + (x > 0 ? 20 * (s % 2) : 0)
        + (s == 2 ? 0.1 : 0);
  }

  static String id(int s) {
    return String.format(Locale.ROOT, "sub-%02d", s);
  }

  /** Subject, group and age. */
  static String who(int s) {
    return id(s) + (s % 2 == 1 ? ",patient," : ",control,") + (20 + s * s % 13);
  }

  /** A subjects file for subjects {@code from} to {@code to} − 1, and any further rows. */
  Path volumes(int from, int to, String... more) throws IOException {
    Stream<String> rows = IntStream.range(from, to).mapToObj(s -> who(s) + "," + id(s) + ".nii.gz");
    return file("subject,group,age,path", Stream.concat(rows, Stream.of(more)));
  }

  Path surfaces(int from, int to) throws IOException {
    return file(
        "subject,group,age,hemi,path",
        IntStream.range(from, to)
            .boxed()
            .flatMap(
                s ->
                    Stream.of("lh", "rh")
                        .map(hemi -> "%s,%s,%s.%s.gii".formatted(who(s), hemi, hemi, id(s)))));
  }

  /** Later subjects have a further position, and only the first four have the tract "arc". */
  Path table(int from, int to) throws IOException {
    List<String> rows = new ArrayList<>();
    for (int s = from; s < to; s++) {
      for (int x = s < 6 ? -5 : -6; x < 4; x++) {
        for (String tract : s < 4 ? List.of("arc", "cst") : List.of("cst")) {
          rows.add(who(s) + "," + tract + "," + x + "," + value(s, x, 0, 0));
        }
      }
    }
    return file("subject,group,age,tract,x,value", rows.stream());
  }

  Path file(String header, Stream<String> rows) throws IOException {
    return Files.write(fresh(".csv"), Stream.concat(Stream.of(header), rows).toList());
  }

  Path fresh(String ending) {
    return folder.resolve(UUID.randomUUID() + ending);
  }

  /** The table of locations, at full precision, that a run with these options writes. */
  String result(Object... options) throws IOException {
    Path out = fresh("");
    Cli.succeed(
        Stream.concat(Stream.of("run " + GROUPS + " --out", out), Stream.of(options)).toArray());
    return Files.readString(out.resolve("locations.csv"));
  }

  /** Every file below a folder, a character for each byte. */
  static Map<String, String> bytes(Path root) throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        files.put(root.relativize(file).toString(), Files.readString(file, ISO_8859_1));
      }
    }
    return files;
  }
}

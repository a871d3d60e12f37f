package napa.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What {@code mvn package} has made, and the servers that the build has fetched for the tests. */
final class Built {
  static final Path CHECKOUT = Path.of("").toAbsolutePath();
  static final Path FOLDER = CHECKOUT.resolve(System.getProperty("build.folder", "target"));
  static final Path JAR = FOLDER.resolve("napa.jar");
  static final Path SPARK = FOLDER.resolve("jars/*");
  static final Path TOOLS = FOLDER.resolve("tools/*");

  private Built() {}

  /** The start of a command that runs a class with Spark and the given jars. */
  static List<Object> java(String jars) {
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java"),
        "@" + CHECKOUT.resolve("conf/jvm.options"),
        "-Xmx1g",
        "-XX:+UseSerialGC",
        "-cp",
        SPARK + ":" + jars);
  }

  /** Unpacks the archive into a new folder, and returns that. */
  static Path unpack(Path folder) throws IOException, InterruptedException {
    Files.createDirectories(folder);
    try (Stream<Path> files = Files.list(FOLDER)) {
      Path archive = files.filter(file -> file.toString().endsWith(".tar.gz")).findAny().get();
      Program.start(folder, Map.of(), "tar", "xzf", archive, "--strip-components=1").succeed();
    }
    return folder;
  }
}

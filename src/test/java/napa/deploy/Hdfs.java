package napa.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A real HDFS on loopback: Hadoop's minicluster, in a process of its own. */
record Hdfs(Program server, FileSystem files) implements AutoCloseable {
  static Hdfs start(java.nio.file.Path folder) throws Exception {
    var details = Files.createDirectories(folder).resolve("details.json");
    Program server =
        Program.start(
            folder,
            Map.of(),
            Built.java(Built.TOOLS.toString()),
            "org.apache.hadoop.test.MiniDFSClusterManager",
            List.of("-format", "-writeDetails", details));
    server.await(() -> Files.exists(details) && Files.readString(details).contains("}"));
    int port = new ObjectMapper().readTree(details.toFile()).get("namenode_port").asInt();
    URI address = URI.create("hdfs://127.0.0.1:" + port);
    return new Hdfs(server, FileSystem.newInstance(address, new Configuration()));
  }

  String uri(String path) {
    return files.getUri() + path;
  }

  String upload(java.nio.file.Path local, String path) throws IOException {
    files.copyFromLocalFile(new Path(local.toUri()), new Path(path));
    return uri(path);
  }

  String read(String path) throws IOException {
    try (InputStream in = files.open(new Path(path))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  List<String> list(String folder) throws IOException {
    return Arrays.stream(files.listStatus(new Path(folder)))
        .map(child -> child.getPath().getName())
        .toList();
  }

  @Override
  public void close() throws IOException {
    files.close();
    server.close();
  }
}

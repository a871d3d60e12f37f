package napa.deploy;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;

/**
 * YARN's resource manager and one node manager, from Hadoop's minicluster jar. They are started one
 * by one, since that lets every port be bound to loopback.
 */
record Yarn(Path settings, Program resourceManager, Program nodeManager) implements AutoCloseable {
  private static final String SERVERS = "org.apache.hadoop.yarn.server.";

  static Yarn start(Path folder, Hdfs hdfs) throws Exception {
    Configuration site = new Configuration(false);
    site.set("fs.defaultFS", hdfs.uri(""));
    for (String port : List.of("", "scheduler.", "resource-tracker.", "admin.", "webapp.")) {
      site.set("yarn.resourcemanager." + port + "address", "127.0.0.1:" + Ports.free());
    }
    for (String port : List.of("", "localizer.", "webapp.")) {
      site.set("yarn.nodemanager." + port + "address", "127.0.0.1:" + Ports.free());
    }
    site.set(
        "yarn.resourcemanager.scheduler.class",
        SERVERS + "resourcemanager.scheduler.fifo.FifoScheduler");
    site.set("yarn.nodemanager.local-dirs", folder.resolve("local").toString());
    site.set("yarn.nodemanager.log-dirs", folder.resolve("logs").toString());
    site.set("yarn.nodemanager.env-whitelist", "JAVA_HOME,JAVA_TOOL_OPTIONS,SPARK_LOCAL_IP,PATH");
    site.setInt("yarn.nodemanager.resource.memory-mb", 16_384);
    site.setBoolean("yarn.nodemanager.vmem-check-enabled", false);
    site.setBoolean("yarn.nodemanager.disk-health-checker.enable", false);
    Path settings = Files.createDirectories(folder.resolve("conf"));
    for (String file : List.of("core-site.xml", "yarn-site.xml")) {
      try (OutputStream out = Files.newOutputStream(settings.resolve(file))) {
        site.writeXml(out);
      }
    }
    Program resourceManager = daemon(settings, "resourcemanager.ResourceManager");
    Program nodeManager = daemon(settings, "nodemanager.NodeManager");
    resourceManager.awaitMessage("Transitioned to active state");
    nodeManager.awaitMessage("Registered with ResourceManager");
    return new Yarn(settings, resourceManager, nodeManager);
  }

  @Override
  public void close() {
    nodeManager.close();
    resourceManager.close();
  }

  private static Program daemon(Path settings, String name) throws Exception {
    return Program.start(
        settings.getParent(),
        Map.of(),
        Built.java(Built.TOOLS + ":" + settings),
        "-Dlog4j2.configurationFile=" + Built.CHECKOUT.resolve("conf/log4j2.properties"),
        "-Dnapa.log=info",
        SERVERS + name);
  }
}

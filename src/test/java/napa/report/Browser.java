package napa.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import napa.testing.Needs;

/** Headless Chromium or Firefox, through the few WebDriver commands that the tests need. */
final class Browser {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern PORT =
      Pattern.compile("(?:successfully on port |Listening on 127.0.0.1:)(\\d+)\\D");

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Process driver;
  private String address;

  /** Starts the browser that is on the PATH. Its profile and downloads go to the folder. */
  Browser(Path folder) throws Exception {
    this(folder, wishes(onPath("chromium"), folder), onPath("chromedriver"), "--port=0");
  }

  static Browser firefox(Path folder) throws Exception {
    Map<String, Object> preferences =
        Map.of(
            "browser.download.folderList",
            2,
            "browser.download.dir",
            folder.toString(),
            "browser.download.alwaysOpenPanel",
            false,
            "network.proxy.type",
            0);
    return new Browser(
        folder,
        Map.of(
            "moz:firefoxOptions",
            Map.of(
                "binary",
                onPath("firefox-esr"),
                "args",
                List.of("-headless", "-width", "1300", "-height", "1200"),
                "prefs",
                preferences)),
        onPath("geckodriver"),
        "--port=0",
        "--websocket-port=0",
        "--profile-root=" + folder);
  }

  private Browser(Path folder, Map<String, Object> wishes, String... command) throws Exception {
    Path log = folder.resolve("driver.log");
    driver =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      await(() -> PORT.matcher(Files.readString(log)).find());
      Matcher port = PORT.matcher(Files.readString(log));
      assertThat(port.find()).isTrue();
      address = "http://127.0.0.1:" + port.group(1) + "/session";
      JsonNode session = post("", Map.of("capabilities", Map.of("alwaysMatch", wishes)));
      address += "/" + session.get("sessionId").asText();
    } catch (Exception | AssertionError e) {
      driver.destroy();
      throw e;
    }
  }

  /** Loads a page, and waits until its viewer, if any, has painted. */
  void open(Path page) throws Exception {
    post("/url", Map.of("url", page.toUri().toString()));
    awaitViewer();
  }

  void enterFrame(int number) throws Exception {
    post("/frame/parent", Map.of());
    post("/frame", Map.of("id", number));
    await(() -> run("return !!document.querySelector('footer')").asBoolean());
    awaitViewer();
  }

  JsonNode run(String script, Object... arguments) throws Exception {
    return post("/execute/sync", Map.of("script", script, "args", arguments));
  }

  String text(String selector) throws Exception {
    return run("return document.querySelector(arguments[0]).textContent", selector).asText();
  }

  int count(String selector) throws Exception {
    return run("return document.querySelectorAll(arguments[0]).length", selector).asInt();
  }

  /** Clicks the middle of an element with the mouse. */
  void click(String selector) throws Exception {
    JsonNode element = post("/element", Map.of("using", "css selector", "value", selector));
    post("/element/" + element.elements().next().asText() + "/click", Map.of());
  }

  /** Gives an element the focus, and types into it. */
  void press(String selector, String keys) throws Exception {
    JsonNode element = post("/element", Map.of("using", "css selector", "value", selector));
    post("/element/" + element.elements().next().asText() + "/value", Map.of("text", keys));
  }

  /** A window cannot be made as narrow as a phone, so the screen is emulated. */
  void setWidth(int pixels) throws Exception {
    post(
        "/goog/cdp/execute",
        Map.of(
            "cmd",
            "Emulation.setDeviceMetricsOverride",
            "params",
            Map.of("width", pixels, "height", 800, "deviceScaleFactor", 1, "mobile", false)));
  }

  /** The console's complaints and the requests for anything but the page, since the last call. */
  List<String> faults() throws Exception {
    List<String> faults = new ArrayList<>();
    post("/se/log", Map.of("type", "browser")).forEach(entry -> faults.add(entry.toString()));
    for (JsonNode entry : post("/se/log", Map.of("type", "performance"))) {
      JsonNode event = JSON.readTree(entry.get("message").asText()).at("/message/params");
      String url = event.at("/request/url").asText();
      if (event.path("documentURL").asText().matches("(file|about):.*")
          && !url.matches("(?s)(data|blob):.*|file:.*\\.html")) {
        faults.add("Requested " + url);
      }
    }
    return faults;
  }

  void quit() throws Exception {
    try {
      send(HttpRequest.newBuilder(URI.create(address)).DELETE());
    } finally {
      driver.destroy();
      driver.waitFor();
    }
  }

  static void await(Callable<Boolean> condition) throws Exception {
    for (int tries = 0; !condition.call(); tries++) {
      assertThat(tries).as("waits for the browser").isLessThan(1200);
      Thread.sleep(50);
    }
  }

  private void awaitViewer() throws Exception {
    await(() -> run("return document.querySelector('#readout')?.textContent !== ''").asBoolean());
  }

  private static Map<String, Object> wishes(String chromium, Path folder) {
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--window-size=1100,1200",
                "--user-data-dir=" + folder.resolve("profile")));
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox");
    }
    Map<String, Object> downloads =
        Map.of(
            "download.default_directory",
            folder.toString(),
            "profile.default_content_setting_values.automatic_downloads",
            1);
    return Map.of(
        "goog:chromeOptions", Map.of("binary", chromium, "args", flags, "prefs", downloads),
        "goog:loggingPrefs", Map.of("browser", "WARNING", "performance", "ALL"));
  }

  private JsonNode post(String command, Object body) throws Exception {
    return send(
        HttpRequest.newBuilder(URI.create(address + command))
            .POST(HttpRequest.BodyPublishers.ofByteArray(JSON.writeValueAsBytes(body))));
  }

  private JsonNode send(HttpRequest.Builder request) throws IOException, InterruptedException {
    var response = http.send(request.build(), HttpResponse.BodyHandlers.ofString(UTF_8));
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return JSON.readTree(response.body()).get("value");
  }

  static String onPath(String program) {
    Optional<Path> found =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .map(folder -> Path.of(folder, program))
            .filter(Files::isExecutable)
            .findFirst();
    Needs.present(found.isPresent(), program);
    return found.orElseThrow().toString();
  }
}

package lidc.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.security.auth.module.UnixSystem;
import java.awt.geom.Rectangle2D;
import java.io.*;
import java.net.URI;
import java.net.http.*;
import java.nio.file.*;
import java.util.*;
import java.util.regex.*;

/** Headless Chromium, driven by W3C WebDriver. Clicks and drags are real pointer events. */
final class Browser implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern STARTED = Pattern.compile("started successfully on port (\\d+)");
  private static final List<String> FLAGS =
      List.of(
          "--headless",
          "--disable-gpu",
          "--disable-quic",
          "--disable-dev-shm-usage",
          "--no-first-run",
          "--disable-background-networking",
          "--disable-component-update",
          "--disable-sync",
          "--window-size=1440,960");

  private final HttpClient client =
      HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
  private final Process driver;
  private String session;
  private String page = "";

  Browser(Path profile) throws IOException {
    var flags = new ArrayList<>(FLAGS);
    flags.add("--user-data-dir=" + profile);
    if (new UnixSystem().getUid() == 0) {
      flags.add("--no-sandbox");
    }
    Map<String, Object> wishes =
        Map.of(
            "goog:chromeOptions", Map.of("binary", onPath("chromium", "chromium"), "args", flags),
            "goog:loggingPrefs", Map.of("browser", "ALL", "performance", "ALL"));
    driver =
        new ProcessBuilder(onPath("chromedriver", "chromium-driver"), "--port=0")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      session = "http://127.0.0.1:" + port() + "/session";
      session +=
          "/"
              + post("", Map.of("capabilities", Map.of("alwaysMatch", wishes)))
                  .get("sessionId")
                  .asText();
    } catch (RuntimeException | AssertionError e) {
      driver.destroy();
      throw e;
    }
  }

  private static String onPath(String command, String debianPackage) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(folder -> Path.of(folder, command))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> new AssertionError(command + " is missing; install " + debianPackage))
        .toString();
  }

  private String port() {
    return driver
        .inputReader(UTF_8)
        .lines()
        .map(STARTED::matcher)
        .filter(Matcher::find)
        .findFirst()
        .orElseThrow(() -> new AssertionError("chromedriver did not start"))
        .group(1);
  }

  /** Forgets what the last page has logged. */
  void open(Path file) {
    post("/url", Map.of("url", "about:blank"));
    complaints();
    page = file.toUri().toString();
    post("/url", Map.of("url", page));
  }

  /** Every console message since the last call, and every request for anything but the page. */
  List<String> complaints() {
    var found = new ArrayList<String>();
    post("/se/log", Map.of("type", "browser"))
        .forEach(entry -> found.add("console: " + entry.get("message").asText()));
    for (JsonNode entry : post("/se/log", Map.of("type", "performance"))) {
      JsonNode event = parse(entry.get("message").asText()).get("message");
      String url = event.at("/params/request/url").asText();
      if (event.get("method").asText().equals("Network.requestWillBeSent")
          && !url.equals(page)
          && !url.startsWith("data:")) {
        found.add("request: " + url);
      }
    }
    return found;
  }

  void click(String selector) {
    post("/element/" + find(selector).elements().next().asText() + "/click", Map.of());
  }

  void drag(String selector, int dx, int dy) {
    List<Object> steps =
        List.of(
            Map.of("type", "pointerMove", "origin", find(selector), "x", 0, "y", 0),
            Map.of("type", "pointerDown", "button", 0),
            Map.of("type", "pointerMove", "origin", "pointer", "x", dx, "y", dy),
            Map.of("type", "pointerUp", "button", 0));
    act("pointer", steps);
  }

  void turnWheel(String selector, int pixels) {
    act(
        "wheel",
        List.of(
            Map.of(
                "type",
                "scroll",
                "origin",
                find(selector),
                "x",
                0,
                "y",
                0,
                "deltaX",
                0,
                "deltaY",
                pixels)));
  }

  /** The page gets such events with its next frames. */
  private void act(String device, List<Object> steps) {
    post(
        "/actions",
        Map.of("actions", List.of(Map.of("type", device, "id", device, "actions", steps))));
    evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
  }

  /** The text of each element that matches. */
  List<String> texts(String selector) {
    var texts = new ArrayList<String>();
    evaluate("[...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)
        .forEach(text -> texts.add(text.asText()));
    return texts;
  }

  /** Where on the screen each element is that matches. */
  List<Rectangle2D> places(String selector) {
    var places = new ArrayList<Rectangle2D>();
    for (JsonNode place :
        evaluate(
            "[...document.querySelectorAll(arguments[0])].map(e => e.getBoundingClientRect().toJSON())",
            selector)) {
      places.add(
          new Rectangle2D.Double(
              place.get("x").asDouble(),
              place.get("y").asDouble(),
              place.get("width").asDouble(),
              place.get("height").asDouble()));
    }
    return places;
  }

  JsonNode evaluate(String expression, Object... arguments) {
    return post("/execute/sync", Map.of("script", "return " + expression, "args", arguments));
  }

  private JsonNode find(String selector) {
    return post("/element", Map.of("using", "css selector", "value", selector));
  }

  private JsonNode post(String path, Map<String, ?> body) {
    return send(
        HttpRequest.newBuilder(URI.create(session + path))
            .POST(HttpRequest.BodyPublishers.ofString(JSON.valueToTree(body).toString())));
  }

  private JsonNode send(HttpRequest.Builder request) {
    try {
      HttpResponse<String> response =
          client.send(
              request.version(HttpClient.Version.HTTP_1_1).build(),
              HttpResponse.BodyHandlers.ofString(UTF_8));
      assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
      return parse(response.body()).get("value");
    } catch (IOException | InterruptedException e) {
      throw new AssertionError("chromedriver does not answer", e);
    }
  }

  private static JsonNode parse(String text) {
    try {
      return JSON.readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    try {
      send(HttpRequest.newBuilder(URI.create(session)).DELETE());
    } finally {
      driver.destroy();
    }
  }
}

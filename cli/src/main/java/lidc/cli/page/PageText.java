package lidc.cli.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.*;
import java.util.*;
import java.util.function.UnaryOperator;
import java.util.regex.*;
import lidc.cli.output.Json;

/**
 * Joins the page's frame, style and scripts with its document. Users' text is only in the document,
 * where no character can end the element; the scripts put it into text nodes alone.
 */
final class PageText {
  private static final List<String> SCRIPTS =
      List.of(
          "dom.js",
          "model.js",
          "source.js",
          "unfold.js",
          "camera.js",
          "graph.js",
          "rates.js",
          "words.js",
          "stalls.js",
          "area.js",
          "frontier.js",
          "main.js");

  private static final Pattern SLOT = Pattern.compile("/\\*(style|document|script)\\*/");

  private PageText() {}

  /** Every value of a key {@code file} is replaced by what {@code names} gives for it. */
  static String of(Json document, UnaryOperator<String> names) {
    try {
      var scripts = new StringBuilder();
      for (String script : SCRIPTS) {
        scripts.append(resource(script));
      }
      Map<String, String> fillings =
          Map.of(
              "style", resource("page.css"),
              "document", inert(document, names),
              "script", scripts.toString());
      return SLOT.matcher(resource("page.html"))
          .replaceAll(
              slot -> Matcher.quoteReplacement(requireNonNull(fillings.get(slot.group(1)))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String inert(Json document, UnaryOperator<String> names) throws IOException {
    JsonFactory factory = JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();
    var text = new StringWriter();
    try (JsonParser in = factory.createParser(document.print());
        JsonGenerator out = factory.createGenerator(text)) {
      while (in.nextToken() != null) {
        if (in.hasToken(JsonToken.VALUE_STRING) && "file".equals(in.currentName())) {
          out.writeString(names.apply(in.getText()));
        } else {
          out.copyCurrentEvent(in);
        }
      }
    }
    return text.toString().replace("<", "\\u003c");
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(PageText.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}

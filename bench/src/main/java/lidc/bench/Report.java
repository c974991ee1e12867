package lidc.bench;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** A JSON document of lidc, as its scalars by their pointers, such as {@code /area/luts}. */
record Report(Map<String, String> scalars) {
  static Report read(Path json) throws IOException {
    return read(json, Integer.MAX_VALUE);
  }

  /** Leaves out all arrays and inner objects, which may be long. */
  static Report readTopLevel(Path json) throws IOException {
    return read(json, 1);
  }

  private static Report read(Path json, int depth) throws IOException {
    var scalars = new HashMap<String, String>();
    try (JsonParser parser = new JsonFactory().createParser(json.toFile())) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token.isScalarValue() && parser.getParsingContext().getNestingDepth() <= depth) {
          scalars.put(parser.getParsingContext().pathAsPointer().toString(), parser.getText());
        }
      }
    }
    return new Report(scalars);
  }

  /** Empty if there is none. */
  String text(String pointer) {
    return scalars.getOrDefault(pointer, "");
  }

  double number(String pointer) throws IOException {
    try {
      return Double.parseDouble(text(pointer));
    } catch (NumberFormatException missing) {
      throw new IOException("lidc's JSON has no number at " + pointer, missing);
    }
  }

  long count(String pointer) throws IOException {
    return Math.round(number(pointer));
  }

  /** The pointers of an array's objects, all of which have {@code key}. */
  Stream<String> elements(String array, String key) {
    return Stream.iterate(0, i -> i + 1)
        .map(i -> array + "/" + i)
        .takeWhile(element -> scalars.containsKey(element + "/" + key));
  }
}

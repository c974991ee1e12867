package lidc.api;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * The parts of a JSON document that the API gives as values. Its keys are promised too, so the API
 * rests on nothing that may change.
 */
record Document(Optional<String> text, Map<String, String> scalars, List<Loop> loops) {
  static final Document NONE = new Document(Optional.empty(), Map.of(), List.of());

  static Document read(String text) throws IOException {
    try (JsonParser parser = new JsonFactory().createParser(text)) {
      var loops = new ArrayList<Loop>();
      parser.nextToken();
      Map<String, String> scalars = object(parser, loops);
      return new Document(Optional.of(text), scalars, List.copyOf(loops));
    }
  }

  /** Reads the object that has just begun, and gives those of its members that are scalars. */
  private static Map<String, String> object(JsonParser parser, List<Loop> loops)
      throws IOException {
    var scalars = new HashMap<String, String>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = parser.currentName();
      if (parser.nextToken().isScalarValue()) {
        scalars.put(key, parser.getText());
      } else if (key.equals("loops")) {
        while (parser.nextToken() == JsonToken.START_OBJECT) {
          loops.add(loop(object(parser, new ArrayList<>())));
        }
      } else {
        parser.skipChildren();
      }
    }
    return scalars;
  }

  private static Loop loop(Map<String, String> members) {
    return new Loop(
        requireNonNull(members.get("file")),
        Integer.parseInt(requireNonNull(members.get("line"))),
        quotient(requireNonNull(members.get("ii"))),
        requireNonNull(members.get("accuracy")),
        requireNonNull(members.get("limited_by")));
  }

  OptionalLong count(String key) {
    String value = scalars.get(key);
    return value == null ? OptionalLong.empty() : OptionalLong.of(Long.parseLong(value));
  }

  OptionalDouble rational(String key) {
    String value = scalars.get(key);
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(quotient(value));
  }

  private static double quotient(String rational) {
    if (rational.equals("inf")) {
      return Double.POSITIVE_INFINITY;
    }
    String[] parts = rational.split("/", 2);
    BigDecimal divisor = parts.length == 1 ? BigDecimal.ONE : new BigDecimal(parts[1]);
    return new BigDecimal(parts[0]).divide(divisor, MathContext.DECIMAL128).doubleValue();
  }
}

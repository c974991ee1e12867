package lidc.frontend.lid;

import static java.util.stream.Collectors.joining;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.ir.source.Location;

/**
 * The ports and parameters of a Verilog module, in the order of their declarations.
 *
 * @param parameters the local ones too
 */
record ModuleHeader(Location location, Map<String, Pin> pins, Map<String, Constant> parameters) {
  private static final Pattern BASED = Pattern.compile("[\\d_]*\\s*'s?([bodh])\\s*(\\w+)");

  /**
   * A port.
   *
   * @param direction {@code input}, {@code output} or {@code inout}
   * @param bounds the two ends of its range; none if its type hides its width
   */
  record Pin(String direction, List<List<String>> bounds, Location location) {}

  record Constant(List<String> value, boolean isLocal) {}

  /** The parameters that an instance can set. */
  List<String> settable() {
    return parameters.entrySet().stream()
        .filter(it -> !it.getValue().isLocal())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The width of each port whose range is simple enough to evaluate. */
  Map<String, BigInteger> widths(Map<String, Long> given) {
    Map<String, Value> known = new HashMap<>();
    parameters.forEach(
        (name, constant) ->
            Optional.ofNullable(given.get(name))
                .map(value -> Value.of(value.longValue()))
                .or(() -> evaluate(constant.value(), known))
                .ifPresent(value -> known.put(name, value)));
    Map<String, BigInteger> widths = new HashMap<>();
    pins.forEach(
        (name, pin) -> {
          List<BigInteger> ends =
              pin.bounds().stream()
                  .flatMap(bound -> evaluate(bound, known).stream())
                  .map(value -> value.number().getNumerator())
                  .toList();
          if (ends.size() == 2) {
            widths.put(name, ends.get(0).subtract(ends.get(1)).abs().add(BigInteger.ONE));
          }
        });
    return widths;
  }

  private static Optional<Value> evaluate(List<String> words, Map<String, Value> known) {
    return LidSyntax.evaluate(
        words.stream().map(ModuleHeader::translate).collect(joining(" ")), known);
  }

  private static String translate(String word) {
    Matcher based = BASED.matcher(word.toLowerCase(Locale.ROOT));
    if (!based.matches()) {
      return word.equals("$clog2") ? "clog2" : word;
    }
    return switch (based.group(1)) {
      case "b" -> "0b" + based.group(2);
      case "h" -> "0x" + based.group(2);
      case "d" -> based.group(2);
      default -> word;
    };
  }
}

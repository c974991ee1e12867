package lidc.ir.source;

import java.util.Map;

/**
 * A hardware pragma, such as {@code #pragma HLS unroll factor=4}.
 *
 * @param name the directive in lower case: {@code unroll}
 * @param options its options in source order, keys in lower case; a bare word maps to ""
 */
public record Pragma(Location location, String name, Map<String, String> options) {
  /** An option that is an integer literal, also in parentheses as macros have them; else 0. */
  public long number(String option) {
    try {
      return Long.decode(
          options.getOrDefault(option, "").replaceAll("^[(\\s]+|[uUlL]*[)\\s]*$", ""));
    } catch (NumberFormatException notALiteral) {
      return 0;
    }
  }
}

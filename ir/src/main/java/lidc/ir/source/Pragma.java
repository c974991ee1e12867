package lidc.ir.source;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A hardware pragma, such as {@code #pragma HLS unroll factor=4}.
 *
 * @param name the directive in lower case: {@code unroll}
 * @param options its options in source order, keys in lower case; a bare word maps to ""
 * @param arm the innermost arm in which it stands, if any
 */
public record Pragma(
    Location location, String name, Map<String, String> options, @Nullable Arm arm) {
  /** An arm of an {@code if}, and the test that decides on it. */
  public record Arm(Extent test, Extent body) {}

  public Pragma(Location location, String name, Map<String, String> options) {
    this(location, name, options, null);
  }

  public Pragma in(Arm inner) {
    return arm != null ? this : new Pragma(location, name, options, inner);
  }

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

package lidc.ir.source;

import java.util.Map;

/**
 * A hardware pragma, such as {@code #pragma HLS unroll factor=4}.
 *
 * @param name the directive in lower case: {@code unroll}
 * @param options its options in source order, keys in lower case; a bare word maps to ""
 */
public record Pragma(Location location, String name, Map<String, String> options) {}

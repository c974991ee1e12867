package lidc.cli.yosys;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;

/**
 * A cell of Yosys's. A signal is a list of bits, the lowest first, each the number of a net or one
 * of the constants here.
 *
 * @param parameters numbers are in binary, the highest bit first
 * @param source where the cell is in the Verilog, as Yosys writes that
 */
record YosysCell(
    String type, Map<String, String> parameters, Map<String, List<Integer>> ports, String source) {
  /** Also stands for x. */
  static final int ZERO = -1;

  static final int ONE = -2;
  static final int FLOATING = -3;

  List<Integer> port(String name) {
    return requireNonNull(ports.get(name), name);
  }

  String text(String parameter) {
    return parameters.getOrDefault(parameter, "");
  }

  boolean flag(String parameter) {
    return text(parameter).contains("1");
  }

  int number(String parameter) {
    return (int) Long.parseLong(text(parameter), 2);
  }

  /** Some bits of a parameter, counted from the lowest, with x as 0. */
  long bits(String parameter, int low, int count) {
    String digits = text(parameter);
    long value = 0;
    for (int i = 0; i < count && low + i < digits.length(); i++) {
      value |= (digits.charAt(digits.length() - 1 - low - i) == '1' ? 1L : 0L) << i;
    }
    return value;
  }

  UnsupportedModuleException refusal(String what) {
    return new UnsupportedModuleException("the built-in simulator cannot run " + what, source);
  }
}

package lidc.verilog.print;

import java.util.regex.Pattern;

/** Makes comments of any text, such that no tool reads code or a directive in them. */
final class Comments {
  private static final Pattern UNSAFE = Pattern.compile("[^ -~]|[`\\\\]");
  private static final Pattern INSIDE_DELIMITER = Pattern.compile("(?<=/)(?=[/*])|(?<=\\*)(?=/)");
  private static final Pattern DIRECTIVE =
      Pattern.compile(
          "verilator|synopsys|synthesis|pragma|cadence|ambit|altera|xilinx|exemplar",
          Pattern.CASE_INSENSITIVE);

  private Comments() {}

  /** A comment on a line of its own; nothing for no text. */
  static String line(String indent, String text) {
    return text.isBlank() ? "" : indent + of(text) + "\n";
  }

  /** A comment to follow code; nothing for no text. */
  static String trailing(String text) {
    return text.isBlank() ? "" : "  " + of(text);
  }

  private static String of(String text) {
    String plain = UNSAFE.matcher(text.strip()).replaceAll("?");
    String safe = INSIDE_DELIMITER.matcher(plain).replaceAll(" ");
    return "// " + (DIRECTIVE.matcher(safe).lookingAt() ? '"' + safe + '"' : safe);
  }
}

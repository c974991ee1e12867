package lidc.verilog.print;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.ir.format.Conversion;
import lidc.ir.format.Format;
import lidc.ir.netlist.NetModule;

/**
 * Prints the body of a print cell. The simulators' own conversions differ from C's and from each
 * other's, so the template works out every digit, and asks them only for bytes.
 */
final class ConsolePrinter {
  private static final String TEMPLATE = "console.v";
  private static final Pattern HOLE = Pattern.compile("@\\{(\\w+)}\n");
  private static final String INDENT = " ".repeat(8);
  private static final String FLAGS = "-+ #0";
  private static final int LONGEST_STRING = 64;

  private ConsolePrinter() {}

  static String body(NetModule cell) {
    int indexWidth = cell.inputs().get(1).width();
    var before = new StringBuilder();
    var after = new StringBuilder();
    for (int i = 0; i < cell.formats().size(); i++) {
      Format format = cell.formats().get(i);
      String label = Expressions.literal(indexWidth, i);
      List<String> statements = writes(format.before());
      Conversion conversion = format.conversion();
      if (conversion != null) {
        statements.addAll(choose(conversion));
      }
      before.append(item(label, statements));
      after.append(item(label, writes(format.after())));
    }
    return HOLE.matcher(template())
        .replaceAll(
            hole ->
                Matcher.quoteReplacement(
                    (hole.group(1).equals("before") ? before : after).toString()));
  }

  private static String item(String label, List<String> statements) {
    if (statements.size() <= 1) {
      return statements.isEmpty() ? "" : INDENT + label + ": " + statements.get(0) + "\n";
    }
    return statements.stream()
        .map(statement -> INDENT + "  " + statement + "\n")
        .collect(joining("", INDENT + label + ": begin\n", INDENT + "end\n"));
  }

  private static List<String> choose(Conversion conversion) {
    List<String> settings = new ArrayList<>(List.of("letter = \"" + conversion.letter() + "\";"));
    String flags =
        FLAGS.chars().mapToObj(flag -> conversion.has((char) flag) ? "1" : "0").collect(joining());
    if (flags.contains("1")) {
      settings.add("flags = 5'b" + flags + ";");
    }
    if (conversion.width() != 0) {
      settings.add(amount("width", conversion.width()));
    }
    if (conversion.precision() != Conversion.ABSENT) {
      settings.add(amount("precision", conversion.precision()));
    }
    if (!conversion.length().isEmpty()) {
      settings.add("size = " + Conversion.integerBits(conversion.length()) + ";");
    }
    return settings;
  }

  private static String amount(String name, int amount) {
    return name + " = " + (amount == Conversion.GIVEN ? "given_" + name : amount) + ";";
  }

  /** A byte that some tool would not carry through a string is an argument of {@code %c}. */
  private static List<String> writes(String text) {
    var statements = new ArrayList<String>();
    for (int start = 0; start < text.length(); start += LONGEST_STRING) {
      var string = new StringBuilder();
      var arguments = new StringBuilder();
      for (int i = start; i < Math.min(text.length(), start + LONGEST_STRING); i++) {
        char character = text.charAt(i);
        switch (character) {
          case '\n' -> string.append("\\n");
          case '\t' -> string.append("\\t");
          case '%' -> string.append("%%");
          default -> {
            if (character < ' ' || character > '~' || "\"\\`".indexOf(character) >= 0) {
              string.append("%c");
              arguments.append(", ").append(Expressions.literal(Byte.SIZE, character));
            } else {
              string.append(character);
            }
          }
        }
      }
      statements.add("$fwrite(file, \"" + string + "\"" + arguments + ");");
    }
    return statements;
  }

  private static String template() {
    try (InputStream in = requireNonNull(ConsolePrinter.class.getResourceAsStream(TEMPLATE))) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

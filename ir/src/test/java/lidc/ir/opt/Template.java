package lidc.ir.opt;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.source.Location;
import lidc.ir.text.CdfgParser;

/**
 * Text that stands for many small functions. {@code [a|b]} is each of its alternatives, {@code K}
 * and {@code L} are each number of three bits, and {@code J} each of five.
 *
 * <p>A template is IR text, or an expression such as {@code add(zext5(x), J)}. In that, c and d
 * have one bit, n and m two, x, y and z three, h four, and w five. A constant has the type of its
 * neighbour, or else three bits. Equal terms are one instruction.
 */
final class Template {
  private static final Pattern CHOICE = Pattern.compile("\\[([^\\[\\]]*\\|[^\\[\\]]*)]");
  private static final Pattern CAST = Pattern.compile("(trunc|zext|sext)(\\d+)");
  private static final List<String> NAMES_BY_WIDTH = List.of("cd", "nm", "xyz", "h", "w");

  private final Function function;
  private final Builder build;
  private final Map<String, Value> terms = new HashMap<>();

  private Template(Type result) {
    function = new Function("f", result, Location.NONE);
    build = Builder.atEnd(function.addBlock("entry"), Location.NONE);
  }

  static Stream<String> instances(String template) {
    Matcher choice = CHOICE.matcher(template);
    if (choice.find()) {
      String before = template.substring(0, choice.start());
      String after = template.substring(choice.end());
      return Pattern.compile("\\|")
          .splitAsStream(choice.group(1))
          .flatMap(chosen -> instances(before + chosen + after));
    }
    return Stream.of(template)
        .flatMap(text -> numbered(text, "K", 8))
        .flatMap(text -> numbered(text, "L", 8))
        .flatMap(text -> numbered(text, "J", 32));
  }

  static Function parse(String instance) {
    if (instance.contains("func @")) {
      return CdfgParser.parseFunction(instance.replace(';', '\n'));
    }
    String text = instance.replace(" ", "");
    var expression = new Template(new Template(Type.I1).term(text).type());
    expression.build.ret(List.of(expression.term(text)));
    return expression.function;
  }

  private static Stream<String> numbered(String text, String hole, int count) {
    return text.contains(hole)
        ? IntStream.range(0, count).mapToObj(k -> text.replace(hole, Integer.toString(k)))
        : Stream.of(text);
  }

  private Value term(String text) {
    Value value = terms.get(text);
    if (value == null) {
      value = text.contains("(") ? operation(text) : leaf(text);
      terms.put(text, value);
    }
    return value;
  }

  private Value leaf(String name) {
    for (int i = 0; i < NAMES_BY_WIDTH.size(); i++) {
      if (NAMES_BY_WIDTH.get(i).contains(name)) {
        Type type = Type.integer(i + 1);
        return function.addParameter(name, type, Shape.scalar(type, true), Location.NONE);
      }
    }
    return typed(name, Type.integer(3));
  }

  private Value operation(String text) {
    String name = text.substring(0, text.indexOf('('));
    List<String> operands = split(text.substring(name.length() + 1, text.length() - 1));
    Matcher cast = CAST.matcher(name);
    if (cast.matches()) {
      Type type = Type.integer(Integer.parseInt(cast.group(2)));
      return build.emit(opcode(cast.group(1)), type, term(operands.get(0)));
    }
    List<String> pair = operands.subList(operands.size() - 2, operands.size());
    Type type = term(pair.get(isLiteral(pair.get(0)) ? 1 : 0)).type();
    Value a = typed(pair.get(0), type);
    Value b = typed(pair.get(1), type);
    Opcode opcode = opcode(name);
    if (opcode == Opcode.SELECT) {
      return build.select(typed(operands.get(0), Type.I1), a, b);
    }
    boolean compares = EnumSet.range(Opcode.EQ, Opcode.ULE).contains(opcode);
    return compares ? build.compare(opcode, a, b) : build.binary(opcode, a, b);
  }

  private Value typed(String text, Type type) {
    if (!isLiteral(text)) {
      return term(text);
    }
    return text.equals("undef") ? new Undefined(type) : new Constant(type, Long.parseLong(text));
  }

  private static boolean isLiteral(String text) {
    return text.equals("undef") || !Character.isLetter(text.charAt(0));
  }

  private static Opcode opcode(String mnemonic) {
    return Opcode.valueOf(mnemonic.toUpperCase(Locale.ROOT));
  }

  private static List<String> split(String operands) {
    var parts = new ArrayList<String>();
    int start = 0;
    int depth = 0;
    for (int i = 0; i < operands.length(); i++) {
      char character = operands.charAt(i);
      depth += character == '(' ? 1 : character == ')' ? -1 : 0;
      if (character == ',' && depth == 0) {
        parts.add(operands.substring(start, i));
        start = i + 1;
      }
    }
    parts.add(operands.substring(start));
    return parts;
  }
}

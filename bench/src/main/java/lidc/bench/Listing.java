package lidc.bench;

import java.util.function.UnaryOperator;

/** The text of a generated program, indented, and the supply of its names. */
final class Listing {
  private final StringBuilder text = new StringBuilder();
  private int depth;
  private int names;

  String fresh(String prefix) {
    return prefix + names++;
  }

  /** A line that starts with a closing brace or ends with an opening one changes the depth. */
  void line(String line) {
    depth -= line.startsWith("}") ? 1 : 0;
    text.append("  ".repeat(depth)).append(line).append('\n');
    depth += line.endsWith("{") ? 1 : 0;
  }

  /** Writes loops that apply {@code statement} to each element of a variable. */
  void forEachElement(Variable variable, UnaryOperator<String> statement) {
    var element = new StringBuilder(variable.name());
    for (int extent : variable.extents()) {
      String i = fresh("i");
      line("for (int " + i + " = 0; " + i + " < " + extent + "; " + i + "++) {");
      element.append('[').append(i).append(']');
    }
    line(statement.apply(element.toString()));
    variable.extents().forEach(extent -> line("}"));
  }

  @Override
  public String toString() {
    return text.toString();
  }
}

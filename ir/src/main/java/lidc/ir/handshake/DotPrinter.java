package lidc.ir.handshake;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Draws a circuit for Graphviz, with a box around each loop and arm. */
public final class DotPrinter {
  private final StringBuilder text = new StringBuilder();
  private final Map<Scope, List<Node>> nodes = new HashMap<>();
  private final Map<Scope, List<Scope>> children = new HashMap<>();
  private int clusters;

  private DotPrinter() {}

  public static String print(Circuit circuit) {
    var printer = new DotPrinter();
    circuit
        .nodes()
        .forEach(
            node ->
                printer.nodes.computeIfAbsent(node.scope(), scope -> new ArrayList<>()).add(node));
    circuit.scopes().stream()
        .skip(1)
        .forEach(
            scope ->
                printer
                    .children
                    .computeIfAbsent(scope.parent(), parent -> new ArrayList<>())
                    .add(scope));
    printer.text.append(
        "digraph " + quote(circuit.signature().name()) + " {\n  node [shape=box, style=filled];\n");
    printer.printScope(circuit.root(), "  ");
    circuit.channels().forEach(printer::printChannel);
    return printer.text.append("}\n").toString();
  }

  private void printScope(Scope scope, String indent) {
    for (Node node : nodes.getOrDefault(scope, List.of())) {
      text.append(
          indent
              + "n"
              + node.id()
              + " [label="
              + quote(label(node))
              + ", fillcolor="
              + colour(node.unit())
              + "];\n");
    }
    for (Scope child : children.getOrDefault(scope, List.of())) {
      text.append(
          indent
              + "subgraph cluster"
              + clusters++
              + " {\n"
              + indent
              + "  label="
              + quote(child.label())
              + ";\n");
      printScope(child, indent + "  ");
      text.append(indent + "}\n");
    }
  }

  private void printChannel(Channel channel) {
    String look = channel.width() == 0 ? "style=dashed" : "label=" + channel.width();
    for (Channel.Use use : channel.uses()) {
      text.append(
          "  n"
              + channel.producer().id()
              + " -> n"
              + use.node().id()
              + " ["
              + look
              + (use.crossesIteration() ? ", constraint=false" : "")
              + "];\n");
    }
  }

  private static String label(Node node) {
    String what = node.unit().mnemonic();
    if (node.unit() instanceof Unit.Buffer buffer) {
      what += " x" + buffer.slots();
    } else if (node.unit() instanceof Unit.Source source) {
      what = source.width() == 0 ? "token" : Long.toUnsignedString(source.bits());
    }
    return (what + " " + node.name()).strip() + "\nline " + node.location().line();
  }

  private static String colour(Unit unit) {
    if (unit instanceof Unit.Buffer || unit.initialTokens() > 0) {
      return "palegreen";
    }
    if (unit instanceof Unit.Access) {
      return "lightsalmon";
    }
    return unit instanceof Unit.Operator
            || unit instanceof Unit.Folded
            || unit instanceof Unit.Shared
            || unit instanceof Unit.Island
        ? "lightblue"
        : "white";
  }

  private static String quote(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }
}

package lidc.ir.text;

import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.Map;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * Prints a handshake circuit as text that {@link CircuitParser} reads back: the ports as in a
 * kernel, then the scopes, then one node a line. {@code %7.1} is output 1 of node 7.
 */
public final class CircuitPrinter {
  static final int VERSION = 2;

  private CircuitPrinter() {}

  public static String print(Circuit circuit) {
    var text = new StringBuilder(CdfgPrinter.printPorts(circuit.signature(), circuit.memories()));
    text.append("\ncircuit " + VERSION + "\n");
    var numbers = new HashMap<Scope, Integer>(Map.of(circuit.root(), 0));
    for (Scope scope : circuit.scopes().subList(1, circuit.scopes().size())) {
      numbers.put(scope, numbers.size());
      text.append(
          "scope "
              + numbers.get(scope)
              + " = "
              + Tokens.spell(scope.kind())
              + " trips "
              + scope.trips());
      text.append(place(numbers.get(scope.parent()), scope.label(), scope.location()));
    }
    var names = new HashMap<Node, String>();
    circuit.nodes().forEach(node -> names.put(node, "%" + names.size()));
    for (Node node : circuit.nodes()) {
      String inputs =
          node.inputs().stream()
              .map(input -> names.get(input.producer()) + "." + input.index())
              .collect(joining(", ", " (", ")"));
      text.append(names.get(node) + " = " + UnitSyntax.spell(node.unit()) + inputs);
      text.append(place(numbers.get(node.scope()), node.name(), node.location()));
    }
    return text.toString();
  }

  private static String place(@Nullable Integer scope, String name, Location location) {
    return " in " + scope + " " + Tokens.quote(name) + " line " + location.line() + "\n";
  }
}

package lidc.ir.handshake;

import java.util.ArrayDeque;
import java.util.List;

/** Checks the rules that every pass over a handshake circuit must keep. */
public final class CircuitVerifier {
  private CircuitVerifier() {}

  /** Throws an {@link IllegalStateException} that names the first node to break a rule. */
  public static void verify(Circuit circuit) {
    List<Node> nodes = circuit.nodes();
    int functions = 1 + circuit.sharedFunctions().size();
    if (count(nodes, Unit.Entry.class) != functions || count(nodes, Unit.Exit.class) != functions) {
      throw new IllegalStateException("each function has one entry and one exit");
    }
    nodes.forEach(CircuitVerifier::verify);
    verifyCyclesCrossIterations(nodes, circuit.nodeNumbers());
  }

  private static long count(List<Node> nodes, Class<? extends Unit> kind) {
    return nodes.stream().filter(node -> kind.isInstance(node.unit())).count();
  }

  private static void verify(Node node) {
    Unit unit = node.unit();
    List<Channel> inputs = node.inputs();
    require(
        inputs.stream().map(Channel::width).toList().equals(unit.inputWidths()),
        node,
        "has an input of the wrong width");
    require(
        inputs.isEmpty() || !inputs.stream().allMatch(Channel::isConstant),
        node,
        "waits for nothing");
    if (unit instanceof Unit.Source) {
      require(node.output(0).uses().size() == 1, node, "must have one use");
    }
    if (unit instanceof Unit.Island island) {
      require(island.isWellFormed(), node, "uses a value before it is there");
      require(island.cannotDeadlock(), node, "may freeze with a token that it waits for");
    }
    if (unit instanceof Unit.Buffer buffer) {
      require(
          buffer.slots() == 1 || (buffer.slots() > 1 && buffer.cut() != Unit.Cut.FORWARD),
          node,
          "has a wrong number of slots");
    }
    for (int i = 0; i < inputs.size(); i++) {
      require(
          inputs.get(i).isConstant() || mayTake(node, i, inputs.get(i).scope()),
          node,
          "takes a token that skips a gate");
    }
  }

  private static boolean mayTake(Node node, int input, Scope from) {
    Unit unit = node.unit();
    Scope scope = node.scope();
    if (unit instanceof Unit.Merge && input > 0) {
      return from.kind() == Scope.Kind.ARM && from.parent().equals(scope);
    }
    boolean entersLoop = (unit instanceof Unit.Carry || unit instanceof Unit.Hold) && input == 1;
    boolean entersArm = unit instanceof Unit.Gate && scope.kind() == Scope.Kind.ARM;
    return from.equals(entersLoop || entersArm ? scope.parent() : scope);
  }

  private static void verifyCyclesCrossIterations(List<Node> nodes, int numbers) {
    int[] waiting = new int[numbers];
    nodes.forEach(node -> sameIterationUsers(node).forEach(user -> waiting[user.id()]++));
    var ready = new ArrayDeque<>(nodes.stream().filter(node -> waiting[node.id()] == 0).toList());
    while (!ready.isEmpty()) {
      for (Node user : sameIterationUsers(ready.remove())) {
        if (--waiting[user.id()] == 0) {
          ready.add(user);
        }
      }
    }
    nodes.forEach(
        node -> require(waiting[node.id()] == 0, node, "depends on a cycle without a token"));
  }

  private static List<Node> sameIterationUsers(Node node) {
    return node.outputs().stream()
        .flatMap(output -> output.uses().stream())
        .filter(use -> !use.crossesIteration())
        .map(Channel.Use::node)
        .toList();
  }

  private static void require(boolean holds, Node node, String fault) {
    if (!holds) {
      throw new IllegalStateException(node + " " + fault);
    }
  }
}

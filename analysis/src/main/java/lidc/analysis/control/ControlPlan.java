package lidc.analysis.control;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import lidc.analysis.island.Cluster;
import lidc.ir.handshake.Borders;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;

/**
 * How a circuit differs from the wholly elastic one. Scopes and nodes are given by their numbers,
 * which are the same in every lowering of a kernel.
 *
 * @param levels the control of each function and loop that is not elastic
 * @param unhurried the sequential levels whose reads go into a register before they are used
 * @param shared the unit of each operator that is shared, or folded afterwards
 * @param islands in the order in which they are made
 */
public record ControlPlan(
    Map<Integer, Control> levels,
    Set<Integer> unhurried,
    Map<Integer, Unit> shared,
    List<Fusion> islands) {
  /** An island, and the nodes that it replaces. */
  record Fusion(List<Integer> members, Unit.Island unit) {}

  public static final ControlPlan ELASTIC =
      new ControlPlan(Map.of(), Set.of(), Map.of(), List.of());

  ControlPlan with(Map<Integer, Control> changes) {
    var all = new HashMap<>(levels);
    all.putAll(changes);
    return new ControlPlan(all, unhurried, shared, islands);
  }

  public ControlPlan sharing(Map<Integer, ? extends Unit> units) {
    var all = new HashMap<>(shared);
    all.putAll(units);
    return new ControlPlan(levels, unhurried, all, islands);
  }

  ControlPlan with(Fusion island) {
    return new ControlPlan(
        levels, unhurried, shared, Stream.concat(islands.stream(), Stream.of(island)).toList());
  }

  /** Changes a circuit that has just been lowered; it gives nothing if two loops could collide. */
  public Optional<Circuit> applyTo(Circuit circuit) {
    levels.forEach(
        (scope, control) ->
            circuit.scopes().get(scope).setControl(control, unhurried.contains(scope)));
    shared.forEach((node, unit) -> circuit.node(node).setUnit(unit));
    for (Fusion island : islands) {
      Cluster cluster = Cluster.of(island.members().stream().map(circuit::node).toList());
      circuit.fuse(cluster.members(), island.unit(), cluster.inputs(), cluster.results());
    }
    var borders = new Borders(circuit);
    var turns = new Turns(circuit, borders);
    if (turns.mayCollide()) {
      return Optional.empty();
    }
    turns.joinStarts();
    circuit
        .levels()
        .forEach(
            (level, nodes) -> {
              if (level.kind() == Scope.Kind.LOOP && level.control() == Control.SEQUENTIAL) {
                endIterations(circuit, borders.prime(level), nodes);
              }
            });
    return Optional.of(circuit);
  }

  /** Lets a loop's condition pass only with all that its iteration hands on. */
  private static void endIterations(Circuit circuit, Node prime, List<Node> nodes) {
    var handed = new LinkedHashSet<>(List.of(prime.input(0)));
    for (Node node : nodes) {
      if (node.unit() instanceof Unit.Filter && node.scope().equals(prime.scope())) {
        handed.add(node.input(1));
      } else if (node.unit() instanceof Unit.Delay || node.unit() instanceof Unit.Window) {
        handed.add(node.input(0));
      }
    }
    List<Channel> inputs = handed.stream().filter(channel -> !channel.isConstant()).toList();
    prime.connect(0, circuit.join(inputs, 1, prime.scope(), "end", prime.location()));
  }
}

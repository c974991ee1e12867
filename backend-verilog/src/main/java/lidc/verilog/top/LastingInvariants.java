package lidc.verilog.top;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.marked.Pace;

/**
 * Finds the holds of elastic loops that need no register, because a sequential level keeps their
 * value. That level may go on while work whose result is dropped still drains, and such work then
 * sees the value change. That is harmless unless two units could take different conditions from one
 * token, or a later run inherits the word.
 */
final class LastingInvariants {
  private LastingInvariants() {}

  /** For each such hold, the channel that has its value. */
  static Map<Node, Channel> of(Circuit circuit) {
    Set<Scope> withHistory =
        circuit.scopes().stream()
            .filter(Scope::keepsHistory)
            .map(LastingInvariants::nestOf)
            .collect(Collectors.toSet());
    var lasting = new HashMap<Node, Channel>();
    for (Node node : circuit.nodes()) {
      if (node.unit() instanceof Unit.Hold hold
          && hold.width() > 0
          && ElasticUnits.hasHandshakes(node)
          && !withHistory.contains(nestOf(node.scope()))) {
        origin(node)
            .filter(unused -> !steersAtOnce(node.output(0)))
            .ifPresent(origin -> lasting.put(node, origin));
      }
    }
    return lasting;
  }

  private static Scope nestOf(Scope loop) {
    Scope nest = loop;
    while (nest.kind() == Scope.Kind.LOOP && nest.parent().control() == Control.ELASTIC) {
      nest = nest.parent().level();
    }
    return nest;
  }

  private static Optional<Channel> origin(Node hold) {
    Channel at = hold.input(1);
    while (at.scope().control() == Control.ELASTIC) {
      Unit unit = at.producer().unit();
      if (unit instanceof Unit.Hold || unit instanceof Unit.Gate) {
        at = at.producer().input(1);
      } else if (unit instanceof Unit.Buffer
          || unit instanceof Unit.Fork
          || unit instanceof Unit.Stall) {
        at = at.producer().input(0);
      } else {
        return Optional.empty();
      }
    }
    return Optional.of(at);
  }

  /** Whether a value reaches a condition before it reaches a register. */
  private static boolean steersAtOnce(Channel value) {
    var seen = new HashSet<>(List.of(value));
    var open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      Channel.Use use = open.remove().use();
      Unit unit = use.node().unit();
      boolean isSteered =
          unit instanceof Unit.Filter || unit instanceof Unit.Chooser || unit instanceof Unit.Prime;
      if (isSteered && use.input() == 0) {
        return true;
      }
      if (Pace.of(unit).isEmpty() && ElasticUnits.hasHandshakes(use.node())) {
        use.node().outputs().stream()
            .filter(output -> output.width() > 0 && seen.add(output))
            .forEach(open::add);
      }
    }
    return false;
  }
}

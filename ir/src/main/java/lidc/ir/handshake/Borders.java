package lidc.ir.handshake;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The units at the borders of a circuit's loops and arms, as they were when this was made. */
public final class Borders {
  private final Map<Scope, Node> primes = new LinkedHashMap<>();
  private final Map<Scope, Node> gates = new HashMap<>();
  private final Map<Scope, List<Channel.Use>> inlets = new HashMap<>();
  private final Map<Scope, List<Node>> leaves = new HashMap<>();

  private final Map<Scope, List<Scope>> innerLoops = new HashMap<>();

  public Borders(Circuit circuit) {
    for (Node node : circuit.nodes()) {
      Unit unit = node.unit();
      Scope scope = node.scope();
      if (unit instanceof Unit.Prime) {
        primes.put(scope, node);
        innerLoops.computeIfAbsent(scope.parent().level(), outer -> new ArrayList<>()).add(scope);
      } else if (unit instanceof Unit.Gate && scope.kind() == Scope.Kind.ARM) {
        gates.putIfAbsent(scope, node);
      } else if (unit instanceof Unit.Carry || unit instanceof Unit.Hold) {
        inlets.computeIfAbsent(scope, loop -> new ArrayList<>()).add(new Channel.Use(node, 1));
      } else if (unit instanceof Unit.Leave) {
        leaves.computeIfAbsent(scope, loop -> new ArrayList<>()).add(node);
      }
    }
  }

  /** All loops, in program order, each before those inside it. */
  public List<Scope> loops() {
    return List.copyOf(primes.keySet());
  }

  /** The loops directly in a loop or a function. */
  public List<Scope> loopsIn(Scope level) {
    return innerLoops.getOrDefault(level, List.of());
  }

  public Node prime(Scope loop) {
    return requireNonNull(primes.get(loop));
  }

  /** The value of its condition on which a loop goes on. */
  public boolean repeatsOn(Scope loop) {
    return !((Unit.Prime) prime(loop).unit()).first();
  }

  /** A gate into an arm that has any unit but a constant. */
  public Node gate(Scope arm) {
    return requireNonNull(gates.get(arm));
  }

  /** The inputs by which values enter a loop. */
  public List<Channel.Use> inlets(Scope loop) {
    return inlets.getOrDefault(loop, List.of());
  }

  public List<Node> leaves(Scope loop) {
    return leaves.getOrDefault(loop, List.of());
  }
}

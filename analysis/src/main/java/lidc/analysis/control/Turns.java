package lidc.analysis.control;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import lidc.ir.handshake.Borders;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Resource;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;

/**
 * Keeps static loops apart. Such a loop cannot wait, so it starts only with all its inputs, and
 * only after every earlier one that uses one of its ports or operators has ended. Any other user of
 * those gives way to it.
 */
final class Turns {
  /**
   * A loop or a call in a sequential level.
   *
   * @param claims what the static loops use that it is, holds or calls
   */
  private record Task(
      Node node, Scope scope, Set<Resource> claims, List<Channel.Use> starts, List<Channel> ends) {}

  private final Circuit circuit;
  private final Borders borders;
  private final Map<Scope, List<Node>> levels;
  private final Map<Scope, Set<Resource>> claims = new HashMap<>();

  Turns(Circuit circuit, Borders borders) {
    this.circuit = circuit;
    this.borders = borders;
    levels = circuit.levels();
  }

  /** Whether an elastic loop calls two functions that must take turns, which it cannot ensure. */
  boolean mayCollide() {
    var callees = new HashMap<Scope, Set<Scope>>();
    for (Node node : circuit.nodes()) {
      if (node.unit() instanceof Unit.Call call && node.scope().control() == Control.ELASTIC) {
        Scope outermost = node.scope().level();
        while (outermost.kind() == Scope.Kind.LOOP
            && outermost.parent().control() == Control.ELASTIC) {
          outermost = outermost.parent().level();
        }
        Scope callee = circuit.scopes().get(call.function());
        Set<Scope> others = callees.computeIfAbsent(outermost, loop -> new HashSet<>());
        if (!others.contains(callee)
            && others.stream()
                .anyMatch(other -> !Collections.disjoint(claimsOf(other), claimsOf(callee)))) {
          return true;
        }
        others.add(callee);
      }
    }
    return false;
  }

  void joinStarts() {
    levels.forEach(
        (level, nodes) -> {
          if (level.control() == Control.SEQUENTIAL) {
            order(tasksOf(level, nodes));
          }
        });
  }

  private List<Task> tasksOf(Scope level, List<Node> nodes) {
    var tasks = new ArrayList<Task>();
    for (Scope loop : borders.loopsIn(level)) {
      List<Channel> ends = borders.leaves(loop).stream().map(leave -> leave.output(0)).toList();
      tasks.add(
          new Task(borders.prime(loop), loop.parent(), claimsOf(loop), borders.inlets(loop), ends));
    }
    for (Node node : nodes) {
      if (node.unit() instanceof Unit.Call call) {
        Set<Resource> used = claimsOf(circuit.scopes().get(call.function()));
        tasks.add(
            new Task(
                node,
                node.scope(),
                used,
                List.of(new Channel.Use(node, 0)),
                List.of(node.output(1))));
      }
    }
    tasks.sort(Comparator.comparingInt(task -> task.node().id()));
    return tasks;
  }

  private void order(List<Task> tasks) {
    var claimants = new HashMap<Resource, List<Task>>();
    for (Task task : tasks) {
      var earlier = new TreeMap<Integer, Task>();
      for (Resource resource : task.claims()) {
        List<Task> others = claimants.computeIfAbsent(resource, unused -> new ArrayList<>());
        others.stream()
            .filter(other -> !other.scope().excludes(task.scope()))
            .forEach(other -> earlier.put(other.node().id(), other));
        // Who waits for this task waits for those too.
        others.removeIf(other -> task.scope().holds(other.scope()));
        others.add(task);
      }
      boolean startsAtOnce =
          task.node().unit() instanceof Unit.Prime
              && task.node().scope().control() != Control.ELASTIC;
      if (startsAtOnce || !earlier.isEmpty()) {
        start(task, earlier.values());
      }
    }
  }

  private void start(Task task, Collection<Task> earlier) {
    var awaited = new LinkedHashSet<Channel>();
    task.starts().forEach(use -> awaited.add(use.node().input(use.input())));
    earlier.forEach(other -> awaited.add(bring(join(other.ends(), 0, other), task.scope())));
    if (awaited.size() == 1) {
      return;
    }
    Channel start = join(List.copyOf(awaited), 0, task);
    for (Channel.Use use : task.starts()) {
      Channel value = use.node().input(use.input());
      use.node()
          .connect(
              use.input(),
              value.width() == 0 ? start : join(List.of(value, start), value.width(), task));
    }
  }

  private Channel join(List<Channel> inputs, int width, Task task) {
    String name = width == 0 ? "start" : inputs.get(0).name();
    return circuit.join(inputs, width, task.scope(), name, task.node().location());
  }

  /** Takes a token out of its arms, and into those of another scope of its level. */
  private Channel bring(Channel token, Scope scope) {
    Scope home = token.scope();
    if (home.equals(scope)) {
      return token;
    }
    if (home.holds(scope)) {
      Node gate = borders.gate(scope);
      var unit = new Unit.Gate(0, ((Unit.Gate) gate.unit()).opensOn());
      return add(unit, scope, List.of(gate.input(0), bring(token, scope.parent())));
    }
    Node gate = borders.gate(home);
    boolean isTrueArm = ((Unit.Gate) gate.unit()).opensOn();
    Channel none =
        add(
            new Unit.Source(0, 0),
            circuit.scopes().get(home.id() + (isTrueArm ? 1 : -1)),
            List.of());
    List<Channel> inputs =
        List.of(gate.input(0), isTrueArm ? token : none, isTrueArm ? none : token);
    return bring(add(new Unit.Merge(0), home.parent(), inputs), scope);
  }

  private Channel add(Unit unit, Scope scope, List<Channel> inputs) {
    return circuit.add(unit, scope, "turn", scope.location(), inputs).output(0);
  }

  private Set<Resource> claimsOf(Scope level) {
    Set<Resource> used = claims.get(level);
    if (used == null) {
      used = new HashSet<>();
      for (Node node : requireNonNull(levels.get(level))) {
        if (node.unit() instanceof Unit.Call call) {
          used.addAll(claimsOf(circuit.scopes().get(call.function())));
        } else if (level.control() == Control.STATIC) {
          Resource.of(node.unit()).ifPresent(used::add);
        }
      }
      for (Scope inner : borders.loopsIn(level)) {
        used.addAll(claimsOf(inner));
      }
      claims.put(level, used);
    }
    return used;
  }
}

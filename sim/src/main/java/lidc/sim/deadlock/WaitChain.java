package lidc.sim.deadlock;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.ir.handshake.Borders;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.source.Diagnostic;
import org.jspecify.annotations.Nullable;

/**
 * Follows who waits for whom in a stuck circuit, from the end of the call until the chain closes.
 */
public final class WaitChain {
  /** The wires of the stuck circuit. */
  public interface Probe {
    boolean isValid(Channel channel);

    boolean isReady(Channel channel);

    long data(Channel channel);

    /** Whether a call has started its function, and waits for it to end. */
    boolean isRunning(Node call);

    /** Whether a node has valid and ready wires. Only such a one can be stuck. */
    boolean hasHandshakes(Node node);

    /** Whether the token of this run has passed a channel that has handshakes at only one end. */
    boolean hasCrossed(Channel border);
  }

  /**
   * {@code waiter} lacks a token from {@code other}, or has one that {@code other} does not take.
   */
  private record Wait(Node waiter, Node other, boolean forToken) {}

  private static final int MOST_NOTES = 24;

  private WaitChain() {}

  /** The circuit must have its forks and sinks. */
  public static Diagnostic explain(Circuit circuit, Probe probe) {
    Node at = circuit.exitOf(circuit.root());
    var waits = new LinkedHashSet<Wait>();
    for (Wait wait = waitOf(at, circuit, probe); wait != null && waits.add(wait); ) {
      wait = waitOf(wait.other(), circuit, probe);
    }
    Diagnostic report =
        Diagnostic.error(
            circuit.root().location(),
            "deadlock: the call of '" + circuit.signature().name() + "' cannot end");
    var shown = new ArrayList<>(waits);
    for (Wait wait : shown.subList(Math.max(0, shown.size() - MOST_NOTES), shown.size())) {
      String other = describe(wait.other()) + " at line " + wait.other().location().line();
      report =
          report.withNote(
              wait.waiter().location(),
              describe(wait.waiter())
                  + (wait.forToken()
                      ? " waits for a token from " + other
                      : " waits for " + other + " to take its token"));
    }
    return report;
  }

  private static @Nullable Wait waitOf(Node node, Circuit circuit, Probe probe) {
    if (!probe.hasHandshakes(node)) {
      return stuckUnit(node, circuit, probe).map(stuck -> new Wait(node, stuck, true)).orElse(null);
    }
    for (Channel output : node.outputs()) {
      if (isHeldUp(output, probe)) {
        return new Wait(node, output.use().node(), false);
      }
    }
    if (node.unit() instanceof Unit.Call call && probe.isRunning(node)) {
      return new Wait(node, circuit.exitOf(circuit.scopes().get(call.function())), true);
    }
    for (Channel input : neededInputs(node, probe)) {
      if (probe.hasHandshakes(input.producer()) && !probe.isValid(input)) {
        return new Wait(node, input.producer(), true);
      }
    }
    return null;
  }

  private static boolean isHeldUp(Channel channel, Probe probe) {
    return probe.hasHandshakes(channel.use().node())
        && probe.isValid(channel)
        && !probe.isReady(channel);
  }

  /**
   * What a unit without handshakes waits for: at best a loop or a block of its own function that
   * has taken a value, and owes a result.
   */
  private static Optional<Node> stuckUnit(Node waiter, Circuit circuit, Probe probe) {
    var borders = new Borders(circuit);
    List<Node> elastic =
        circuit.nodes().stream()
            .filter(node -> !(node.unit() instanceof Unit.Source) && probe.hasHandshakes(node))
            .sorted(Comparator.comparing(node -> !functionOf(node).equals(functionOf(waiter))))
            .toList();
    List<Node> owing =
        elastic.stream()
            .filter(node -> node.outputs().stream().anyMatch(output -> isOwed(output, probe)))
            .toList();
    return Stream.of(
            owing.stream().filter(node -> hasStarted(node, borders, probe)),
            elastic.stream()
                .filter(node -> node.outputs().stream().anyMatch(out -> isHeldUp(out, probe))),
            owing.stream())
        .flatMap(candidates -> candidates)
        .findFirst();
  }

  private static Scope functionOf(Node node) {
    Scope scope = node.scope();
    while (scope.kind() == Scope.Kind.LOOP || scope.kind() == Scope.Kind.ARM) {
      scope = scope.parent();
    }
    return scope;
  }

  private static boolean isOwed(Channel output, Probe probe) {
    return !probe.hasHandshakes(output.use().node()) && !probe.hasCrossed(output);
  }

  private static boolean hasStarted(Node last, Borders borders, Probe probe) {
    Stream<Channel> inlets =
        last.unit() instanceof Unit.Leave
            ? borders.inlets(last.scope()).stream().map(use -> use.node().input(use.input()))
            : last.inputs().stream();
    return inlets.anyMatch(inlet -> !inlet.isConstant() && probe.hasCrossed(inlet));
  }

  private static List<Channel> neededInputs(Node node, Probe probe) {
    if (node.unit() instanceof Unit.Chooser chooser && probe.isValid(node.input(0))) {
      return List.of(node.input(chooser.chosenInput(probe.data(node.input(0)) != 0)));
    }
    return node.inputs();
  }

  private static String describe(Node node) {
    return "the "
        + node.unit().mnemonic()
        + (node.name().isEmpty() ? "" : " of '" + node.name() + "'");
  }
}

package lidc.sim.deadlock;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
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
    for (Channel output : node.outputs()) {
      if (probe.isValid(output) && !probe.isReady(output)) {
        return new Wait(node, output.use().node(), false);
      }
    }
    if (node.unit() instanceof Unit.Call call && probe.isRunning(node)) {
      return new Wait(node, circuit.exitOf(circuit.scopes().get(call.function())), true);
    }
    for (Channel input : neededInputs(node, probe)) {
      if (!probe.isValid(input)) {
        return new Wait(node, input.producer(), true);
      }
    }
    return null;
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

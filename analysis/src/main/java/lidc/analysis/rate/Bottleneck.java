package lidc.analysis.rate;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.marked.MarkedGraph;
import lidc.ir.source.Location;

/** A critical cycle of units, told in the terms of the C program. */
record Bottleneck(LoopRate.Limit limit, List<LoopRate.Cause> causes) {
  private static final int MOST_STEPS_NAMED = 6;

  static Bottleneck of(CriticalCycle<Node> cycle, Node exitTest) {
    List<Node> nodes = cycle.edges().stream().map(MarkedGraph.Edge::cause).distinct().toList();
    List<Node> heads =
        nodes.stream()
            .filter(
                node ->
                    node.unit() instanceof Unit.Carry
                        || node.unit() instanceof Unit.Delay
                        || node.unit() instanceof Unit.State
                        || node.unit() instanceof Unit.Window)
            .toList();
    List<Node> accesses =
        nodes.stream().filter(node -> node.unit() instanceof Unit.Access).toList();
    List<Node> work = nodes.stream().filter(Bottleneck::doesWork).toList();
    Location slowest =
        work.stream()
            .max(Comparator.comparingInt(node -> node.unit().latency(0)))
            .orElse(nodes.get(0))
            .location();
    String steps =
        steps(work)
            + cycles(cycle.delay())
            + (cycle.tokens() > 1 ? " for " + cycle.tokens() + " iterations" : "");

    if (nodes.contains(exitTest)) {
      return one(
          LoopRate.Limit.EXIT_TEST,
          slowest,
          "the next iteration waits for the exit test: " + steps);
    }
    Optional<Node> token = heads.stream().filter(head -> head.output(0).width() == 0).findFirst();
    if (token.isEmpty()) {
      String name =
          heads.stream()
              .map(Node::name)
              .filter(text -> !text.isEmpty())
              .findFirst()
              .map(text -> "'" + text + "'")
              .orElse("value");
      return one(
          LoopRate.Limit.RECURRENCE,
          slowest,
          "each " + name + " needs the one before it: " + steps);
    }
    if (accesses.size() == cycle.delay()
        && accesses.stream().allMatch(node -> node.unit().equals(accesses.get(0).unit()))) {
      return new Bottleneck(LoopRate.Limit.MEMORY_PORT, List.of(port(accesses)));
    }
    Node last = accesses.isEmpty() ? token.get() : accesses.get(accesses.size() - 1);
    return one(
        LoopRate.Limit.MEMORY_ORDER,
        last.location(),
        "accesses to '" + last.name() + "' keep their order: " + steps);
  }

  /** A unit that cannot take operands more often, unless the buffers are as slow without it. */
  static Optional<Bottleneck> slowUnit(MarkedGraph<Node> graph) {
    Optional<Node> block =
        CriticalCycle.of(graph.keeping(edge -> edge.from() == edge.to()))
            .filter(cycle -> cycle.period().equals(CriticalCycle.of(graph).orElseThrow().period()))
            .map(cycle -> cycle.edges().get(0).cause())
            .filter(node -> node.unit() instanceof Unit.Extern);
    if (block.isPresent()) {
      return block.map(
          call ->
              one(
                  LoopRate.Limit.SLOW_UNIT,
                  call.location(),
                  "'" + call.name() + "' cannot start more often"));
    }
    CriticalCycle<Node> others =
        CriticalCycle.of(graph.keeping(edge -> edge.from() != edge.to())).orElseThrow();
    return CriticalCycle.of(graph.keeping(edge -> edge.from() == edge.to()))
        .filter(cycle -> others.period().compareTo(cycle.period()) < 0)
        .map(cycle -> cycle.edges().get(0).cause())
        .map(
            node ->
                one(
                    LoopRate.Limit.SLOW_UNIT,
                    node.location(),
                    "this " + node.unit().mnemonic() + " cannot take new operands more often"));
  }

  static Bottleneck backPressure(Scope loop, CriticalCycle<Node> forward, Node exitTest) {
    var causes = new ArrayList<LoopRate.Cause>();
    causes.add(
        new LoopRate.Cause(loop.location(), "its buffers fill before a slower path catches up"));
    if (forward.delay() > forward.tokens()) {
      causes.addAll(of(forward, exitTest).causes());
    }
    return new Bottleneck(LoopRate.Limit.BACK_PRESSURE, causes);
  }

  static Bottleneck fewSlots(Scope loop) {
    return one(
        LoopRate.Limit.BACK_PRESSURE, loop.location(), "it has the slots for this interval only");
  }

  static Bottleneck asked(Scope loop) {
    return one(LoopRate.Limit.PRAGMA, loop.location(), "a pragma asks for this interval");
  }

  static Bottleneck noOverlap(Scope loop) {
    return one(
        LoopRate.Limit.NO_OVERLAP,
        loop.location(),
        "to save area, an iteration starts only when the last has ended");
  }

  /** The users of one port or operator. */
  static Bottleneck contended(List<Node> users) {
    Node first = users.get(0);
    return first.unit() instanceof Unit.Shared
        ? one(
            LoopRate.Limit.SHARED_OPERATOR,
            first.location(),
            users.size() + " operations share one " + first.unit().mnemonic())
        : new Bottleneck(LoopRate.Limit.MEMORY_PORT, List.of(port(users)));
  }

  static LoopRate.Cause port(List<Node> accesses) {
    Node first = accesses.get(0);
    String kind = first.unit() instanceof Unit.Load ? "read" : "write";
    return new LoopRate.Cause(
        first.location(),
        accesses.size()
            + " "
            + kind
            + "s share the one "
            + kind
            + " port of '"
            + first.name()
            + "'");
  }

  private static Bottleneck one(LoopRate.Limit limit, Location location, String text) {
    return new Bottleneck(limit, List.of(new LoopRate.Cause(location, text)));
  }

  private static boolean doesWork(Node node) {
    return node.unit() instanceof Unit.Access
        || node.unit() instanceof Unit.Folded
        || node.unit() instanceof Unit.Island
        || node.unit() instanceof Unit.Extern
        || node.unit() instanceof Unit.Shared
        || (node.unit() instanceof Unit.Operator operator && !operator.computation().isWiring());
  }

  private static String steps(List<Node> work) {
    String named =
        work.stream()
            .limit(MOST_STEPS_NAMED)
            .map(node -> node.unit().mnemonic() + ", ")
            .collect(joining());
    return work.size() > MOST_STEPS_NAMED
        ? named + "and " + (work.size() - MOST_STEPS_NAMED) + " more, "
        : named;
  }

  private static String cycles(long count) {
    return count + (count == 1 ? " cycle" : " cycles");
  }
}

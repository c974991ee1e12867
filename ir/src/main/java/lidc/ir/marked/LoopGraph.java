package lidc.ir.marked;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;

/**
 * The marked graph of a running innermost loop, with forks and buffers in place. Each channel has
 * two events: a token is offered, and it is taken. That is cycle-exact for a loop without choice. A
 * conditional counts as if both arms ran, which no real iteration is slower than; but no merge
 * waits for an arm that is marked late.
 */
public final class LoopGraph {
  private final MarkedGraph<Node> graph = new MarkedGraph<>();
  private final Map<Channel, Integer> offers = new HashMap<>();

  private LoopGraph() {}

  /** Each edge's cause is the node that imposes it. */
  public static MarkedGraph<Node> of(List<Node> nodes) {
    return withEvents(nodes).graph;
  }

  /** The same graph, for those who must know which events belong to a channel. */
  public static LoopGraph withEvents(List<Node> nodes) {
    var loop = new LoopGraph();
    for (Node node : nodes) {
      node.outputs().stream().filter(output -> !output.isConstant()).forEach(loop::addChannel);
    }
    nodes.forEach(loop::addNode);
    return loop;
  }

  public MarkedGraph<Node> graph() {
    return graph;
  }

  /** Whether a channel has events: it is no constant, and its producer is in the loop. */
  public boolean has(Channel channel) {
    return offers.containsKey(channel);
  }

  private void addChannel(Channel channel) {
    int offer = graph.addEvent();
    int take = graph.addEvent();
    offers.put(channel, offer);
    graph.addEdge(offer, take, 0, 0, channel.producer());
    graph.addEdge(take, offer, 1, 1, channel.producer());
  }

  private void addNode(Node node) {
    Unit unit = node.unit();
    if (unit instanceof Unit.Window && has(node.input(1))) {
      graph.addEdge(offer(node.input(1)), offer(node.output(0)), 0, 0, node);
      graph.addBackPressure(take(node.output(0)), take(node.input(1)), 0, 0, node);
    }
    if (unit.initialTokens() > 0) {
      addBypass(node, unit.initialTokens(), unit.latency(0));
    } else if (unit instanceof Unit.Buffer buffer && buffer.cut() == Unit.Cut.READY) {
      addBypass(node, 0, buffer.slots());
    } else if (unit instanceof Unit.Island island) {
      addIsland(node, island);
    } else if (!(unit instanceof Unit.Source)) {
      Pace.of(node).ifPresentOrElse(pace -> addStorage(node, pace), () -> addCombinational(node));
    }
  }

  private void addCombinational(Node node) {
    for (int i = 0; i < node.inputCount(); i++) {
      Channel input = node.input(i);
      if (offers.containsKey(input)
          && !(node.unit() instanceof Unit.Merge && i > 0 && isLate(input))) {
        int distance = new Channel.Use(node, i).crossesIteration() ? 1 : 0;
        for (Channel output : node.outputs()) {
          graph.addEdge(offer(input), offer(output), 0, distance, node);
          graph.addBackPressure(take(output), take(input), 0, -distance, node);
        }
      }
    }
  }

  private static boolean isLate(Channel fromArm) {
    Node source = fromArm.producer();
    while (source.unit() instanceof Unit.Buffer || source.unit() instanceof Unit.Fork) {
      source = source.input(0).producer();
    }
    return source.scope().isLate();
  }

  private void addBypass(Node node, int tokens, int freeSlots) {
    int latency = node.unit().latency(0);
    graph.addEdge(
        latency == 0 ? offer(node.input(0)) : take(node.input(0)),
        offer(node.output(0)),
        latency,
        tokens,
        node);
    graph.addBackPressure(take(node.output(0)), take(node.input(0)), 1, freeSlots, node);
  }

  /** The event at which a unit with registers takes all its inputs of one offset. */
  private int intake(Node node, int offset) {
    int intake = graph.addEvent();
    for (int i = 0; i < node.inputCount(); i++) {
      Channel input = node.input(i);
      if (offers.containsKey(input) && node.unit().offset(i) == offset) {
        graph.addEdge(offer(input), intake, 0, 0, node);
        graph.addBackPressure(intake, take(input), 0, 0, node);
      }
    }
    return intake;
  }

  /** A token that is held up stops those behind it. That starts wait for their turn is left out. */
  private void addIsland(Node node, Unit.Island island) {
    var intakes = new TreeMap<>(Map.of(0, intake(node, 0)));
    for (int offset : island.laterOffsets()) {
      int intake = intake(node, offset);
      graph.addEdge(intakes.lastEntry().getValue(), intake, offset - intakes.lastKey(), 0, node);
      freeze(node, island, intake, offset, intakes);
      intakes.put(offset, intake);
    }
    for (Channel output : node.outputs()) {
      int rest = island.cycles() - intakes.lastKey();
      graph.addEdge(intakes.lastEntry().getValue(), offer(output), rest, 0, node);
      freeze(node, island, take(output), island.cycles(), intakes);
    }
    intakes
        .values()
        .forEach(event -> graph.addBackPressure(event, event, island.interval(), 1, node));
  }

  private void freeze(
      Node node, Unit.Island island, int event, int cycle, Map<Integer, Integer> earlier) {
    earlier.forEach(
        (offset, intake) -> {
          int behind = island.rounds(cycle - offset);
          graph.addBackPressure(
              event, intake, (long) behind * island.interval() - (cycle - offset), behind, node);
        });
  }

  private void addStorage(Node node, Pace pace) {
    int intake = intake(node, 0);
    for (Channel output : node.outputs()) {
      graph.addEdge(intake, offer(output), node.unit().latency(output.index()), 0, node);
      graph.addBackPressure(
          take(output), intake, pace.refill(), pace.slots().get(output.index()), node);
    }
    if (node.unit() instanceof Unit.Operator
        || pace.gap() > 1
        || node.unit() instanceof Unit.Extern) {
      graph.addBackPressure(intake, intake, pace.gap(), 1, node);
    }
  }

  public int offer(Channel channel) {
    return requireNonNull(offers.get(channel));
  }

  public int take(Channel channel) {
    return offer(channel) + 1;
  }
}

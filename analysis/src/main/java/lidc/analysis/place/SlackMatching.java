package lidc.analysis.place;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import lidc.analysis.choice.Prediction;
import lidc.analysis.choice.Stalls;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;

/**
 * Adds slots where the workload needs them. Placement matches the paths of one iteration; this
 * matches across iterations, so that a slow arm or an inner loop in one does not stop the work of
 * the next. Each round replays the workload, and gives more room to the tokens whose waiting was on
 * the critical path. Slots stay only if they gain more in cycles than they cost in area.
 */
public final class SlackMatching {
  private static final int MOST_ROUNDS = 24;

  /** Parallel paths come to light one by one, so a round without gain is not the end. */
  private static final int MOST_IDLE_ROUNDS = 6;

  private static final int MOST_SLOTS = 32;
  private static final int MOST_INPUTS_IN_A_ROUND = 8;
  private static final double LEAST_GAIN = 0.01;

  /** A circuit may grow by this many percent for each percent of its cycles. */
  private static final double AREA_FOR_TIME = 3;

  /** A queue is a small RAM, whose cost lies mostly in its width. */
  private static final double BITS_OF_CONTROL = 8;

  private static final double SLOTS_AS_COSTLY_AS_A_REGISTER = 16;

  private final Placer placer;
  private final Circuit circuit;
  private final double plainBits;
  private final SortedMap<Allocation.Input, Node> queues = new TreeMap<>();

  private SlackMatching(Placer placer, Circuit circuit) {
    this.placer = placer;
    this.circuit = circuit;
    plainBits = circuit.nodes().stream().mapToDouble(SlackMatching::bits).sum();
  }

  /** {@code start} with whatever spare slots pay. */
  public static Allocation of(Placer placer, Allocation start) {
    Placer.Trial plain = placer.place(start);
    SortedMap<Allocation.Input, Integer> spare =
        new SlackMatching(placer, plain.circuit()).search(plain.prediction());
    // The search ignored the period, for which the new queues may need registers.
    Allocation matched = start.withSpare(spare);
    return !spare.isEmpty() && placer.place(matched).cycles() < (1 - LEAST_GAIN) * plain.cycles()
        ? matched
        : start;
  }

  private SortedMap<Allocation.Input, Integer> search(Prediction plain) {
    SortedMap<Allocation.Input, Integer> best = spare();
    double fewest = plain.cycles();
    Prediction now = plain;
    for (int round = 0, idle = 0;
        round < MOST_ROUNDS && idle < MOST_IDLE_ROUNDS && grow(now);
        round++, idle++) {
      now = placer.predict(circuit);
      if (now.cycles() < (1 - LEAST_GAIN) * fewest) {
        fewest = now.cycles();
        best = spare();
        idle = -1;
      }
    }
    return best.isEmpty() || prune(best) >= plain.cycles() ? new TreeMap<>() : spare();
  }

  private boolean grow(Prediction prediction) {
    long lost = prediction.stalls().stalls().stream().mapToLong(Stalls.Stall::cycles).sum();
    List<Allocation.Input> inputs =
        prediction.stalls().waits().entrySet().stream()
            .filter(wait -> wait.getValue() * MOST_SLOTS >= LEAST_GAIN * prediction.cycles())
            .sorted(Map.Entry.<Channel.Use, Double>comparingByValue().reversed())
            .map(Map.Entry::getKey)
            .filter(use -> use.node().scope().level().kind() == Scope.Kind.LOOP)
            .map(use -> new Allocation.Input(use.node().id(), use.input()))
            .filter(input -> slots(input) < MOST_SLOTS)
            .limit(MOST_INPUTS_IN_A_ROUND)
            .toList();
    inputs.forEach(input -> resize(input, Math.max(2, 2 * slots(input))));
    return !inputs.isEmpty() && (double) lost >= LEAST_GAIN * prediction.cycles();
  }

  /** Gives each queue the fewest slots that cost no more, and gives that cost. */
  private double prune(SortedMap<Allocation.Input, Integer> found) {
    List.copyOf(queues.keySet()).forEach(input -> resize(input, found.getOrDefault(input, 0)));
    double leastCost = cost(placer.predict(circuit));
    for (Allocation.Input input : found.keySet()) {
      int kept = slots(input);
      for (int tried = 0; tried < kept; tried = Math.max(1, 2 * tried)) {
        resize(input, tried);
        double cost = cost(placer.predict(circuit));
        if (cost <= leastCost) {
          leastCost = cost;
          kept = tried;
        }
      }
      resize(input, kept);
    }
    return leastCost;
  }

  /** A queue without slots stays in the circuit as a wire. */
  private void resize(Allocation.Input input, int slots) {
    Node queue = queues.computeIfAbsent(input, at -> Allocation.addSpare(circuit, at, 1));
    int width = queue.output(0).width();
    queue.setUnit(
        slots == 0 ? new Unit.Fork(width, 1) : new Unit.Buffer(width, Unit.Cut.READY, slots));
  }

  private int slots(Allocation.Input input) {
    Node queue = queues.get(input);
    return queue != null && queue.unit() instanceof Unit.Buffer buffer ? buffer.slots() : 0;
  }

  private SortedMap<Allocation.Input, Integer> spare() {
    var spare = new TreeMap<Allocation.Input, Integer>();
    queues.keySet().stream()
        .filter(input -> slots(input) > 0)
        .forEach(input -> spare.put(input, slots(input)));
    return spare;
  }

  private double cost(Prediction prediction) {
    double more = queues.values().stream().mapToDouble(SlackMatching::bits).sum();
    return prediction.cycles() * (1 + more / plainBits / AREA_FOR_TIME);
  }

  /** A rough size, in registers. */
  private static double bits(Node node) {
    double width =
        node.outputs().stream().mapToInt(Channel::width).max().orElse(0) + BITS_OF_CONTROL;
    if (node.unit() instanceof Unit.Buffer buffer) {
      return width * (1 + buffer.slots() / SLOTS_AS_COSTLY_AS_A_REGISTER);
    }
    if (node.unit() instanceof Unit.Operator operator) {
      return operator.computation().isWiring() ? 0 : width * (1 + 2.0 * operator.stages());
    }
    return node.unit() instanceof Unit.Chooser || node.unit() instanceof Unit.Access ? width : 0;
  }
}

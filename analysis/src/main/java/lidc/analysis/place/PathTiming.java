package lidc.analysis.place;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lidc.ir.handshake.Unit;
import lidc.ir.handshake.UnitModel;
import lidc.ir.handshake.UnitModel.Arc;
import lidc.ir.handshake.UnitModel.Pin;
import lidc.ir.handshake.UnitModel.Signal;
import org.jspecify.annotations.Nullable;

/**
 * Times data, valid and ready in one forward sweep. A combinational path runs forward through data
 * and valid, and then at most once back through ready; so a unit can judge every path that turns
 * round in it from what its inputs have used up.
 */
final class PathTiming {
  /** What a unit's outputs have used up, and whether all paths that end in it meet the period. */
  record Passage(List<Arrival> outputs, boolean fits) {}

  /** The answers about one arrival on a channel of one width. Every sweep asks for them again. */
  private static final class Answers {
    final Map<Integer, Arrival> forked = new HashMap<>();
    @Nullable Passage bypassed;
    @Nullable Boolean canBeCut;
    @Nullable Boolean isLate;
  }

  // What a loop leaves for the control logic between it and the registers that feed it.
  private static final int TIGHT_ENTRY_GATES = 3;
  private static final int ROOMY_ENTRY_GATES = 6;
  private static final int[] TYPICAL_SLOTS = {1, 2, 8};

  private final UnitModel model;
  private final Map<Integer, Map<Arrival, Answers>> known = new HashMap<>();
  private final Map<Integer, Arrival> registered = new HashMap<>();

  PathTiming(UnitModel model) {
    this.model = model;
  }

  int period() {
    return model.period();
  }

  Passage through(Unit unit, List<Arrival> inputs) {
    return through(unit, model.arcs(unit), inputs);
  }

  /** For each input of a unit, the paths that it is on. A join has one from each to each. */
  List<List<Arc>> arcsByInput(Unit unit, int inputs) {
    List<List<Arc>> arcs = Stream.<List<Arc>>generate(ArrayList::new).limit(inputs).toList();
    for (Arc arc : model.arcs(unit)) {
      if (arc.from().signal() == Signal.IN_DATA || arc.from().signal() == Signal.IN_VALID) {
        arcs.get(arc.from().port()).add(arc);
      }
      if (arc.to().signal() == Signal.IN_READY) {
        arcs.get(arc.to().port()).add(arc);
      }
    }
    return arcs;
  }

  /** As far as these paths of the unit go. */
  Passage through(Unit unit, List<Arc> arcs, List<Arrival> inputs) {
    int outputs = unit.outputWidths().size();
    int[] data = new int[outputs];
    int[] valid = new int[outputs];
    int[] ready = new int[outputs];
    boolean fits = true;
    for (Arc arc : arcs) {
      Pin to = arc.to();
      int time =
          start(arc.from(), inputs)
              + arc.delay()
              + (to.signal() == Signal.IN_READY ? inputs.get(to.port()).ready() : 0);
      if (arc.from().signal() == Signal.OUT_READY) {
        ready[arc.from().port()] = Math.max(ready[arc.from().port()], time);
      } else if (to.signal() == Signal.OUT_DATA) {
        data[to.port()] = Math.max(data[to.port()], time);
      } else if (to.signal() == Signal.OUT_VALID) {
        valid[to.port()] = Math.max(valid[to.port()], time);
      } else {
        fits &= time <= period();
      }
    }
    var arrivals = new ArrayList<Arrival>(outputs);
    for (int i = 0; i < outputs; i++) {
      arrivals.add(new Arrival(data[i], valid[i], ready[i]));
    }
    return new Passage(arrivals, fits);
  }

  private static int start(Pin from, List<Arrival> inputs) {
    return switch (from.signal()) {
      case IN_DATA -> inputs.get(from.port()).data();
      case IN_VALID -> inputs.get(from.port()).valid();
      default -> 0;
    };
  }

  private Passage through(Unit unit, Arrival input) {
    return through(unit, List.of(input));
  }

  private Answers about(int width, Arrival input) {
    return known
        .computeIfAbsent(width, first -> new HashMap<>())
        .computeIfAbsent(input, first -> new Answers());
  }

  Arrival forked(int width, int ways, Arrival input) {
    // The first output has the longest way through the fork's balanced tree.
    return ways < 2
        ? input
        : about(width, input)
            .forked
            .computeIfAbsent(
                ways,
                first -> input.max(through(new Unit.Fork(width, ways), input).outputs().get(0)));
  }

  Passage bypassed(int width, Arrival input) {
    Answers answers = about(width, input);
    if (answers.bypassed == null) {
      answers.bypassed = through(new Unit.Buffer(width, Unit.Cut.READY, 1), input);
    }
    return answers.bypassed;
  }

  /** Behind any buffer whose output comes straight from a register. */
  Arrival registered(int width) {
    return registered.computeIfAbsent(
        width,
        unused ->
            Arrays.stream(TYPICAL_SLOTS)
                .mapToObj(
                    slots ->
                        through(new Unit.Buffer(width, Unit.Cut.BOTH, slots), Arrival.CONSTANT)
                            .outputs()
                            .get(0))
                .reduce(Arrival.CONSTANT, Arrival::max));
  }

  /** Behind a relay station that has its register first and its mux last. */
  Arrival registeredThenBypassed(int width) {
    return bypassed(width, plainRegister(width, Arrival.CONSTANT).outputs().get(0))
        .outputs()
        .get(0);
  }

  /** Whether there is still time to reach a plain register. */
  boolean canBeCut(int width, Arrival input) {
    Answers answers = about(width, input);
    if (answers.canBeCut == null) {
      Passage register = plainRegister(width, input);
      answers.canBeCut = register.fits() && bypassed(width, register.outputs().get(0)).fits();
    }
    return answers.canBeCut;
  }

  /** Whether there is no time left for the mux at the input of a relay station or FIFO. */
  boolean isLate(int width, Arrival input) {
    Answers answers = about(width, input);
    if (answers.isLate == null) {
      answers.isLate =
          !Arrays.stream(TYPICAL_SLOTS)
              .allMatch(
                  slots -> through(new Unit.Buffer(width, Unit.Cut.BOTH, slots), input).fits());
    }
    return answers.isLate;
  }

  /** What a value may have used up when it enters a loop, perhaps with a mux on its way. */
  Arrival entryBudget(int width, boolean roomy, boolean afterMux) {
    Arrival base = registered(width);
    int control = (roomy ? ROOMY_ENTRY_GATES : TIGHT_ENTRY_GATES) * model.gateDelay();
    int data = roomy && afterMux ? registeredThenBypassed(width).data() : base.data();
    return new Arrival(data, base.valid() + control, base.ready() + control);
  }

  private Passage plainRegister(int width, Arrival input) {
    return through(new Unit.Buffer(width, Unit.Cut.FORWARD, 1), input);
  }
}

package lidc.analysis.place;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Unit;
import lidc.ir.handshake.UnitModel;

/**
 * The timing of units in a level without handshakes, derived from that of the elastic ones: ready
 * is gone, forks and holds are wires, and no buffer has a multiplexer.
 */
final class BareUnits implements UnitModel {
  /** The gates between a level's last unit and the registers that its end clears or loads. */
  private static final int CLOSING_GATES = 3;

  private final UnitModel elastic;
  private final Control control;
  private final Map<Unit, List<Arc>> arcs = new HashMap<>();

  BareUnits(UnitModel elastic, Control control) {
    this.elastic = elastic;
    this.control = control;
  }

  @Override
  public int period() {
    return elastic.period();
  }

  @Override
  public int gateDelay() {
    return elastic.gateDelay();
  }

  @Override
  public List<Arc> arcs(Unit unit) {
    return arcs.computeIfAbsent(unit, this::derive);
  }

  private List<Arc> derive(Unit unit) {
    boolean isStatic = control == Control.STATIC;
    if (unit instanceof Unit.Fork
        || (unit instanceof Unit.Buffer buffer && buffer.cut() == Unit.Cut.READY)
        || (isStatic && unit instanceof Unit.Delay && unit.latency(0) == 0)) {
      return wires(unit, 0);
    } else if (unit instanceof Unit.Hold hold) {
      return concat(
          from(register(hold.width()), Signal.REGISTER),
          List.of(
              arc(Signal.IN_VALID, 0, Signal.OUT_VALID, 0),
              arc(Signal.IN_VALID, 1, Signal.OUT_VALID, 0)));
    } else if (unit instanceof Unit.Prime && isStatic) {
      return concat(
          from(register(1), Signal.REGISTER),
          List.of(arc(Signal.IN_DATA, 0, Signal.OUT_VALID, 2 * gateDelay())));
    } else if (unit instanceof Unit.Buffer
        || unit instanceof Unit.Delay
        || unit instanceof Unit.Prime) {
      return register(unit.outputWidths().get(0));
    }
    boolean steers = unit instanceof Unit.Gate;
    return withoutReady(unit)
        .map(
            arc -> {
              boolean passesValid =
                  arc.from().signal() == Signal.IN_VALID && arc.to().signal() == Signal.OUT_VALID;
              if (isStatic && passesValid && !steers) {
                return new Arc(arc.from(), arc.to(), 0);
              }
              return isStatic && skipsItsSlot(unit, arc)
                  ? new Arc(arc.from(), arc.to(), arc.delay() - mux(unit))
                  : arc;
            })
        .toList();
  }

  private static boolean skipsItsSlot(Unit unit, Arc arc) {
    return (unit instanceof Unit.Load || unit instanceof Unit.Shared)
        && arc.to().equals(new Pin(Signal.OUT_DATA, 0));
  }

  /** What the slot for a word adds to its way out. */
  private int mux(Unit unit) {
    return elastic.arcs(new Unit.Buffer(unit.outputWidths().get(0), Unit.Cut.READY, 1)).stream()
        .filter(
            arc -> arc.from().signal() == Signal.IN_DATA && arc.to().signal() == Signal.OUT_DATA)
        .mapToInt(Arc::delay)
        .max()
        .orElse(0);
  }

  private List<Arc> register(int width) {
    return withoutReady(new Unit.Buffer(width, Unit.Cut.FORWARD, 1))
        .map(
            arc -> {
              Signal from = arc.from().signal();
              boolean steers = from == Signal.IN_VALID || (from == Signal.IN_DATA && width == 1);
              return steers
                  ? new Arc(arc.from(), arc.to(), arc.delay() + CLOSING_GATES * gateDelay())
                  : arc;
            })
        .toList();
  }

  private Stream<Arc> withoutReady(Unit unit) {
    return elastic.arcs(unit).stream()
        .filter(
            arc -> arc.from().signal() != Signal.OUT_READY && arc.to().signal() != Signal.IN_READY);
  }

  private static List<Arc> wires(Unit unit, int input) {
    return IntStream.range(0, unit.outputWidths().size())
        .boxed()
        .flatMap(
            output ->
                Stream.of(
                    new Arc(new Pin(Signal.IN_DATA, input), new Pin(Signal.OUT_DATA, output), 0),
                    new Arc(new Pin(Signal.IN_VALID, input), new Pin(Signal.OUT_VALID, output), 0)))
        .toList();
  }

  private static Arc arc(Signal from, int input, Signal to, int delay) {
    return new Arc(new Pin(from, input), new Pin(to, 0), delay);
  }

  private static List<Arc> from(List<Arc> arcs, Signal signal) {
    return arcs.stream().filter(arc -> arc.from().signal() == signal).toList();
  }

  private static List<Arc> concat(List<Arc> first, List<Arc> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}

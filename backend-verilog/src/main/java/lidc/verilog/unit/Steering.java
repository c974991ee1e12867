package lidc.verilog.unit;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** The units that copy, join and steer tokens. Valid never depends on ready. */
final class Steering {
  private Steering() {}

  static Schematic fork(Unit.Fork unit) {
    var m =
        new UnitBuilder(
            "fork" + unit.ways() + "_" + unit.width(),
            "Serves each consumer once, as soon as it is ready.");
    Link in = m.input("in", unit.width());
    var satisfied = new ArrayList<Wire>();
    for (int i = 0; i < unit.ways(); i++) {
      Register served = m.wires.register("served" + i, 1, 0);
      Wire done = served.or(m.output("out" + i, in.valid().and(served.not()), in.data()));
      served.next(in.valid().and(done).and(in.ready().not()));
      satisfied.add(done);
    }
    in.ready().drive(m.wires.allOf(satisfied));
    return m.build();
  }

  static Schematic join(Unit.Join unit) {
    List<Integer> widths = unit.inputWidths();
    var m =
        new UnitBuilder(
            "join" + widths.size() + "_" + widths.get(0), "Waits for a token on every input.");
    List<Link> inputs =
        IntStream.range(0, widths.size()).mapToObj(i -> m.input("in" + i, widths.get(i))).toList();
    Wire valid = m.allValid(inputs);
    UnitBuilder.takeAll(
        inputs, valid.and(m.output("out", valid, inputs.get(0).data().low(unit.width()))));
    return m.build();
  }

  static Schematic filter(Unit.Filter unit) {
    var m =
        new UnitBuilder(
            "gate_" + unit.opensOn() + "_" + unit.width(),
            "Passes a token if its condition is " + unit.opensOn() + ", and else drops it.");
    Link condition = m.input("condition", 1);
    Link in = m.input("in", unit.width());
    Wire both = condition.valid().and(in.valid());
    Wire open = condition.is(unit.opensOn());
    Wire ready = m.output("out", both.and(open), in.data());
    UnitBuilder.takeAll(List.of(condition, in), both.and(ready.or(condition.is(!unit.opensOn()))));
    return m.build();
  }

  static Schematic merge(Unit.Merge unit) {
    var m =
        new UnitBuilder(
            "merge_" + unit.width(), "Passes the token of the arm that the condition names.");
    Link condition = m.input("condition", 1);
    choose(m, condition, true, m.input("if_true", unit.width()), m.input("if_false", unit.width()));
    return m.build();
  }

  static Schematic carry(Unit.Carry unit) {
    var m =
        new UnitBuilder(
            (unit.startsAtZero() ? "zero_carry_" : "carry_")
                + unit.repeatsOn()
                + "_"
                + unit.width(),
            "Heads a loop: passes the first value, then each next one.");
    Link condition = m.input("condition", 1);
    choose(
        m,
        condition,
        !unit.repeatsOn(),
        m.input("first", unit.inputWidths().get(1)),
        m.input("next", unit.width()));
    return m.build();
  }

  /** If the value {@code lasts} on its input, it needs no register. */
  static Schematic hold(Unit.Hold unit, boolean lasts) {
    var m =
        new UnitBuilder(
            (lasts ? "repeat_" : "hold_") + unit.repeatsOn() + "_" + unit.width(),
            "Repeats a loop invariant for every iteration.");
    Link condition = m.input("condition", 1);
    Link first = m.input("first", unit.width());
    Register held = m.wires.register("held", lasts ? 0 : unit.width());
    Wire repeats = condition.is(unit.repeatsOn());
    Wire starts = condition.valid().and(condition.is(!unit.repeatsOn()));
    Wire valid = condition.valid().and(repeats.or(first.valid()));
    Wire ready = m.output("out", valid, lasts ? first.data() : repeats.mux(held, first.data()));
    held.loadWhen(starts.and(first.valid()), first.data().low(held.width()));
    first.ready().drive(starts.and(ready));
    condition.ready().drive(valid.and(ready));
    return m.build();
  }

  /** A left input without data stands for zero. */
  private static void choose(
      UnitBuilder m, Link condition, boolean forLeft, Link left, Link right) {
    Wire takesLeft = condition.is(forLeft);
    Wire valid = condition.valid().and(takesLeft.mux(left.valid(), right.valid()));
    int width = right.data().width();
    Wire data =
        left.data().width() < width
            ? right.data().and(condition.is(!forLeft).replicate(width))
            : takesLeft.mux(left.data(), right.data());
    Wire ready = m.output("out", valid, data);
    left.ready().drive(condition.valid().and(takesLeft).and(ready));
    right.ready().drive(condition.valid().and(condition.is(!forLeft)).and(ready));
    condition.ready().drive(valid.and(ready));
  }
}

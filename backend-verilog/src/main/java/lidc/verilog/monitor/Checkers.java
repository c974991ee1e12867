package lidc.verilog.monitor;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** The modules of the monitors. Their inputs come in the order in which they are described. */
final class Checkers {
  private static final int CALL_BITS = 32;

  private Checkers() {}

  /** Valid, ready, and data of these widths. */
  static NetModule channel(List<Integer> widths) {
    var m =
        new ModuleBuilder(
            "channel_monitor" + widths.stream().mapToInt(Integer::intValue).sum(),
            "Checks that a token stays as it is until it is taken.");
    Wire valid = m.input("valid", 1);
    Register waited = m.register("waited", 1, 0);
    waited.next(valid.and(m.input("ready", 1).not()));
    var changes = new ArrayList<Wire>();
    for (int width : widths) {
      Wire data = m.input("data" + changes.size(), width);
      Register before = m.register("before" + changes.size(), width);
      before.loadWhen(valid, data);
      changes.add(data.ne(before));
    }
    m.assertNever("withdrawn", waited.and(valid.not()), "valid fell before its token was taken");
    m.assertNever(
        "changed", waited.and(valid).and(m.anyOf(changes)), "data changed before it was taken");
    return m.build();
  }

  /** Whether a token arrives, and a level of this width. */
  static NetModule queue(int width, long full) {
    var m = new ModuleBuilder("queue_monitor", "Checks that no token comes to a full queue.");
    Wire arrives = m.input("arrives", 1);
    m.assertNever(
        "overflowed", arrives.and(m.input("level", width).eq(full)), "a queue overflowed");
    return m.build();
  }

  /**
   * Valid and ready of start, of done, and then of each inner channel.
   *
   * @param atRest whether each of those, by its name, holds a token after reset
   * @param quiet the cycles without a transfer after which no unit can still be at work
   */
  static NetModule rest(Map<String, Boolean> atRest, int quiet) {
    var m = new ModuleBuilder("rest_monitor", "Checks that a call leaves only the initial tokens.");
    Wire starts = m.input("start_valid", 1).and(m.input("start_ready", 1));
    Wire ends = m.input("done_valid", 1).and(m.input("done_ready", 1));
    Register calls = m.register("calls", CALL_BITS, 0);
    calls.loadWhen(starts.xor(ends), starts.mux(calls.add(1), calls.sub(1)));
    var moves = new ArrayList<>(List.of(calls.any(), starts));
    var strays = new ArrayList<Wire>();
    for (boolean holdsToken : atRest.values()) {
      Wire valid = m.input("valid" + strays.size(), 1);
      moves.add(valid.and(m.input("ready" + strays.size(), 1)));
      strays.add(holdsToken ? valid.not() : valid);
    }
    Register still = m.register("still", Integer.SIZE - Integer.numberOfLeadingZeros(quiet), 0);
    Wire isQuiet = still.eq(quiet);
    still.nextUnless(m.anyOf(moves), isQuiet.mux(still, still.add(1)));
    Wire isAtRest = isQuiet.and(m.anyOf(moves).not());
    Iterator<Wire> stray = strays.iterator();
    atRest.forEach(
        (channel, holdsToken) ->
            m.assertNever(
                channel + "_astray",
                isAtRest.and(stray.next()),
                "a call has not left the initial tokens: %s is %s"
                    .formatted(channel, holdsToken ? "empty" : "valid")));
    return m.build();
  }
}

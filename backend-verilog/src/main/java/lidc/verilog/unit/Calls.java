package lidc.verilog.unit;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** The units at the start and the end of a call. No port depends on a handshake input at once. */
public final class Calls {
  public static final String START_VALID = "start_valid";
  public static final String START_READY = "start_ready";
  public static final String DONE_VALID = "done_valid";
  public static final String DONE_READY = "done_ready";

  /** Tells the entry that the exit has ended the call. */
  public static final String ENDED = "ended";

  /** The result that a shared function hands to its calls. */
  public static final String RETURNED = "returned";

  /** A call's register that is set while its function runs. */
  public static final String RUNNING = "running";

  /** Set from the cycle after a call starts until it has ended. */
  public static final String BUSY = "busy";

  private Calls() {}

  /** The port of an argument of the entry, or of a result of the exit. */
  public static String value(int position) {
    return "value" + position;
  }

  static Schematic entry(Unit.Entry unit) {
    var m = new UnitBuilder("entry", "Takes a call, and holds each argument until it is used.");
    Register busy = m.wires.register("busy", 1, 0);
    ForwardWire start = m.wires.wire("start", 1);
    var occupied = new ArrayList<Wire>(List.of(busy));
    occupied.add(offer(m, "trigger", start, m.noData()));
    for (int i = 0; i < unit.arguments().size(); i++) {
      Register argument = m.wires.register("held" + i, unit.arguments().get(i));
      argument.loadWhen(start, m.wires.input(value(i), argument.width()));
      occupied.add(offer(m, "argument" + i, start, argument));
    }
    Wire idle = m.wires.anyOf(occupied).not();
    m.wires.output(START_READY, idle);
    start.drive(idle.and(m.wires.input(START_VALID, 1)));
    busy.next(start.or(busy.and(m.wires.input(ENDED, 1).not())));
    return m.build();
  }

  /** Each argument has a relay station, so that a call can start in every cycle. */
  static Schematic overlappingEntry(Unit.Entry unit) {
    var m = new UnitBuilder("overlapping_entry", "Takes a call whenever its arguments have room.");
    ForwardWire start = m.wires.wire("start", 1);
    var room = new ArrayList<Wire>();
    for (int i = -1; i < unit.arguments().size(); i++) {
      String name = i < 0 ? "trigger" : "argument" + i;
      Link in =
          m.link(
              name + "_fits",
              start,
              i < 0 ? m.noData() : m.wires.input(value(i), unit.arguments().get(i)));
      m.output(name, Storage.opaque(m, "held_" + name, in, 2));
      room.add(in.ready());
    }
    Wire ready = m.wires.allOf(room);
    m.wires.output(START_READY, ready);
    start.drive(ready.and(m.wires.input(START_VALID, 1)));
    return m.build();
  }

  /** The entry of a sequential function, whose arguments simply stay. */
  public static NetModule bareEntry(Unit.Entry unit) {
    var m = new ModuleBuilder("entry", "Takes a call, and holds its arguments until it ends.");
    // An enable that is the inverse of a register would get an inverter for each bit from Yosys.
    Register idle = m.register("is_idle", 1, 1);
    for (int i = 0; i < unit.arguments().size(); i++) {
      Register argument = m.register("held" + i, unit.arguments().get(i));
      argument.loadWhen(idle, m.input(value(i), argument.width()));
      m.output(held(i), argument);
    }
    idle.next(idle.mux(m.input(START_VALID, 1).not(), m.input(ENDED, 1)));
    m.output(START_READY, idle);
    m.output(BUSY, idle.not());
    return m.build();
  }

  /** The port on which a {@link #bareEntry} keeps an argument. */
  public static String held(int position) {
    return "argument" + position;
  }

  private static Wire offer(UnitBuilder m, String name, Wire start, Wire data) {
    Register waiting = m.wires.register(name + "_waits", 1, 0);
    waiting.next(start.or(waiting.and(m.output(name, waiting, data).not())));
    return waiting;
  }

  /** Starts its function only when the result is sure to find room. */
  static Schematic call(Unit.Call unit) {
    var m = new UnitBuilder("call", "Runs a shared function, and takes its result.");
    var inputs = new ArrayList<>(List.of(m.input("after", 0)));
    for (int i = 0; i < unit.arguments().size(); i++) {
      Link argument = m.input("argument" + i, unit.arguments().get(i));
      m.wires.output(value(i), argument.data());
      inputs.add(argument);
    }
    Register running = m.wires.register(RUNNING, 1, 0);
    Wire ends = running.and(m.wires.input(DONE_VALID, 1));
    Link result = m.inlet("result_fits", ends, m.wires.input(RETURNED, unit.result()));
    Link token = m.inlet("token_fits", ends, m.noData());
    m.output("result", Storage.opaque(m, "result", result, Unit.Call.SLOTS));
    m.output("token", Storage.opaque(m, "ended", token, Unit.Call.SLOTS));

    Wire request = m.allValid(inputs).and(result.ready().and(token.ready()).and(running.not()));
    Wire starts = request.and(m.wires.input(START_READY, 1));
    m.wires.output(START_VALID, request);
    running.next(starts.or(running.and(ends.not())));
    UnitBuilder.takeAll(inputs, starts);
    return m.build();
  }

  /** Passes on the arguments of whichever call asks. */
  static NetModule port(int calls, List<Integer> arguments) {
    var m =
        new ModuleBuilder(
            "call_port" + calls, "Connects whichever call is active to a shared function.");
    List<Wire> requests = MemoryPorts.inputs(m, START_VALID, calls, 1);
    m.output(START_VALID, m.anyOf(requests));
    for (int i = 0; i < arguments.size(); i++) {
      m.output(
          value(i),
          MemoryPorts.oneOf(m, requests, MemoryPorts.inputs(m, value(i), calls, arguments.get(i))));
    }
    return m.build();
  }

  static Schematic exit(Unit.Exit unit) {
    var m = new UnitBuilder("exit", "Ends a call once its work is done and its results are there.");
    var inputs = new ArrayList<>(List.of(m.input("finished", 0)));
    for (int i = 0; i < unit.results().size(); i++) {
      Link result = m.input("result" + i, unit.results().get(i));
      m.wires.output(value(i), result.data());
      inputs.add(result);
    }
    Wire valid = m.allValid(inputs);
    Wire ended = valid.and(m.wires.input(DONE_READY, 1));
    m.wires.output(DONE_VALID, valid);
    m.wires.output(ENDED, ended);
    UnitBuilder.takeAll(inputs, ended);
    return m.build();
  }
}

package lidc.verilog.proof;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.source.Location;
import lidc.ir.system.Block;
import lidc.ir.system.Contract;
import lidc.ir.system.StreamPort;
import lidc.verilog.core.Core;

/** A core of each kind, with one bit in and one out, and what it computes. */
public final class SmallCores {
  public static final StreamPort IN = new StreamPort("x", 1, 1, false, Location.NONE);
  public static final StreamPort OUT = new StreamPort("y", 1, 1, false, Location.NONE);
  public static final Block BLOCK = block(List.of(IN), List.of(OUT));

  private SmallCores() {}

  /** Only the ports of a block matter here. */
  public static Block block(List<StreamPort> inputs, List<StreamPort> outputs) {
    var body = new Block.Chain(List.of(), List.of(), new Contract(0, 1, 1));
    return new Block("block", inputs, outputs, body, Location.NONE);
  }

  public static List<Core> all() {
    return List.of(
        parity(false, false),
        parity(true, false),
        parity(true, true),
        pipelined(),
        fixed(new Contract(0, 1, 1)),
        fixed(new Contract(1, 1, 1)),
        fixed(new Contract(2, 2, 2)),
        fixed(new Contract(1, 3, 1)),
        called(),
        handshaking());
  }

  /** The result of one firing. A stallable core keeps a parity, which shows a firing too many. */
  public static long fire(Core core, Tokens tokens, long operand) {
    if (!(core instanceof Core.Stallable)) {
      return operand ^ 1;
    }
    tokens.remember(tokens.memory() ^ operand);
    return tokens.memory();
  }

  /** Its result is unknown outside its cycle, and for ever after a start that comes too soon. */
  public static Core.FreeRunning fixed(Contract contract) {
    var m = new ModuleBuilder("fixed");
    var started = new ArrayList<>(List.of(m.input(Core.START, 1)));
    Wire word = m.input(Core.input(IN, 0), 1).not();
    Wire tooSoon = m.bit(false);
    for (int cycle = 1; cycle <= Math.max(contract.latency(), contract.interval() - 1); cycle++) {
      Register stage = m.register("started", 1, 0);
      stage.next(started.get(cycle - 1));
      started.add(stage);
      tooSoon = cycle < contract.interval() ? tooSoon.or(stage.and(started.get(0))) : tooSoon;
      if (cycle >= contract.hold() && cycle <= contract.latency()) {
        word = delayed(m, m.bit(true), word);
      }
    }
    Register broken = m.register("broken", 1, 0);
    broken.next(broken.or(tooSoon));
    Wire isDue = started.get(contract.latency()).and(broken.not());
    m.output(Core.output(OUT, 0), isDue.mux(word, Assembly.unknown(m, 1)));
    return new Core.FreeRunning(m.build(), contract);
  }

  private static Core parity(boolean registered, boolean primed) {
    var m = new ModuleBuilder("parity");
    Register parity = m.register("parity", 1, 0);
    Wire next = parity.xor(m.input(Core.input(IN, 0), 1));
    parity.loadWhen(m.input(Core.ENABLE, 1), next);
    m.output(Core.output(OUT, 0), registered ? parity : next);
    return new Core.Stallable(m.build(), registered, primed);
  }

  private static Core pipelined() {
    var m = new ModuleBuilder("pipelined");
    Wire word = m.input(Core.input(IN, 0), 1).not();
    m.output(Core.output(OUT, 0), delayed(m, m.input(Core.ENABLE, 1), word));
    return new Core.Pipelined(m.build(), 1);
  }

  private static Core called() {
    var m = new ModuleBuilder("called");
    Register done = m.register("done", 1, 0);
    Wire start = m.input(Core.START, 1);
    done.next(start.or(done.and(m.input(Core.RELEASE, 1).not())));
    m.output(Core.CAN_START, done.not());
    m.output(Core.DONE, done);
    m.output(Core.output(OUT, 0), delayed(m, start, m.input(Core.input(IN, 0), 1).not()));
    return new Core.Called(m.build(), 1, "");
  }

  private static Core handshaking() {
    var m = new ModuleBuilder("handshaking");
    Register full = m.register("full", 1, 0);
    full.next(full.mux(m.input("y_ready", 1).not(), m.input("x_valid", 1)));
    m.output("x_ready", full.not());
    m.output("y_valid", full);
    m.output("y_data", delayed(m, full.not(), m.input("x_data", 1).not()));
    return new Core.Handshaking(m.build(), 1, 2);
  }

  private static Wire delayed(ModuleBuilder m, Wire enable, Wire word) {
    Register stage = m.register("word", 1);
    stage.loadWhen(enable, word);
    return stage;
  }
}

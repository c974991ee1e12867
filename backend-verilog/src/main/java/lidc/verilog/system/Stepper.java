package lidc.verilog.system;

import java.util.List;
import java.util.stream.IntStream;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.SystemPorts;
import lidc.ir.system.Block;
import lidc.ir.system.Contract;
import lidc.ir.system.Firing;
import lidc.ir.system.StreamPort;
import lidc.verilog.core.Core;

/**
 * A core whose ports move one token in a cycle, as its {@link Firing} says. It gathers and scatters
 * the tokens of a port with a higher rate, and leaves it to its caller when to move.
 *
 * <p>{@link #TAKE} moves its inputs on by one cycle, and {@link #GIVE} its outputs; each may be
 * high only with its {@code can_} output. If the latency is 0, {@link #TAKE} moves both, and there
 * is none of the other three. Each stream has a {@link #word} and a {@link #due}.
 */
public record Stepper(NetModule module, Firing firing) {
  public static final String TAKE = "take";
  public static final String GIVE = "give";
  public static final String CAN_TAKE = "can_take";
  public static final String CAN_GIVE = "can_give";

  public static String word(StreamPort port, boolean isInput) {
    return (isInput ? "in_" : "out_") + SystemPorts.identifier(port.name()) + "_word";
  }

  /** The output that says whether the next move involves this stream. */
  public static String due(StreamPort port, boolean isInput) {
    return (isInput ? "in_" : "out_") + SystemPorts.identifier(port.name()) + "_due";
  }

  /** The timing of a block in its shell. */
  public static Firing firingOf(Block block, Core core) {
    if (core instanceof Core.Handshaking own) {
      int latency = Math.max(own.latency(), own.interval() > 1 ? 1 : 0);
      return new Firing(latency, own.interval(), latency + 2, "it has handshakes of its own");
    }
    if (core instanceof Core.Called called) {
      return new Firing(called.latency(), 1, 1, called.variation());
    }
    if (core instanceof Core.Stallable) {
      return Firing.AT_ONCE;
    }
    Contract contract =
        core instanceof Core.Pipelined pipe
            ? new Contract(pipe.stages(), 1, 1)
            : ((Core.FreeRunning) core).contract();
    int drain = Firing.cycles(block.outputs());
    int depth =
        CreditWrapper.depth(contract, Math.max(Firing.cycles(block.inputs()), drain), drain);
    return new Firing(contract.latency() + 1, contract.interval(), depth, "");
  }

  /** For any core but one with handshakes of its own. */
  public static Stepper of(Block block, Core core) {
    Firing firing = firingOf(block, core);
    var m =
        new ModuleBuilder(
            block.name() + "_stepper", "Moves the tokens of " + block.name() + " one in a cycle.");
    if (core instanceof Core.Stallable) {
      buildAtOnce(m, block, core.module());
    } else if (core instanceof Core.Called) {
      buildInTwoSteps(m, block, core.module());
    } else {
      Core.FreeRunning running =
          core instanceof Core.Pipelined pipe ? freeRunning(pipe) : (Core.FreeRunning) core;
      buildInTwoSteps(m, block, CreditWrapper.of(running, firing.capacity()));
    }
    return new Stepper(m.build(), firing);
  }

  private static void buildAtOnce(ModuleBuilder m, Block block, NetModule module) {
    int fires = Firing.cycles(block.inputs()) - 1;
    int length = fires + Firing.cycles(block.outputs());
    Wire take = m.input(TAKE, 1);
    Wire phase = Counters.modulo(m, "phase", length, take);
    Wire firesNow = Counters.within(phase, length, fires, fires);
    InstancePorts core = m.instance("core", module).connect(Core.ENABLE, take.and(firesNow));
    for (StreamPort port : block.inputs()) {
      gather(m, core, port, take, Counters.within(phase, length, fires + 1 - port.rate(), fires));
    }
    for (StreamPort port : block.outputs()) {
      Wire next = core.output(Core.output(port, port.rate() - 1));
      for (int k = port.rate() - 1; k > 0; k--) {
        Register waiting = m.register(Core.output(port, k), port.width());
        waiting.loadWhen(take, next);
        next = firesNow.mux(core.output(Core.output(port, k - 1)), waiting);
      }
      m.output(word(port, false), next);
      m.output(due(port, false), Counters.within(phase, length, fires, fires + port.rate() - 1));
    }
  }

  private static void buildInTwoSteps(ModuleBuilder m, Block block, NetModule module) {
    int takes = Firing.cycles(block.inputs());
    int gives = Firing.cycles(block.outputs());
    Wire take = m.input(TAKE, 1);
    Wire give = m.input(GIVE, 1);
    Wire taken = Counters.modulo(m, "taken", takes, take);
    Wire given = Counters.modulo(m, "given", gives, give);
    Wire starts = Counters.within(taken, takes, takes - 1, takes - 1);
    InstancePorts core =
        m.instance("core", module)
            .connect(Core.START, take.and(starts))
            .connect(Core.RELEASE, give.and(Counters.within(given, gives, gives - 1, gives - 1)));
    m.output(CAN_TAKE, starts.not().or(core.output(Core.CAN_START)));
    m.output(CAN_GIVE, core.output(Core.DONE));
    for (StreamPort port : block.inputs()) {
      gather(m, core, port, take, Counters.within(taken, takes, takes - port.rate(), takes - 1));
    }
    for (StreamPort port : block.outputs()) {
      List<Wire> words =
          IntStream.range(0, port.rate()).mapToObj(k -> core.output(Core.output(port, k))).toList();
      m.output(word(port, false), choose(words, given));
      m.output(due(port, false), Counters.within(given, gives, 0, port.rate() - 1));
    }
  }

  /** The last token goes straight in; the earlier ones shift down. */
  private static void gather(
      ModuleBuilder m, InstancePorts core, StreamPort port, Wire take, Wire due) {
    Wire word = m.input(word(port, true), port.width());
    m.output(due(port, true), due);
    core.connect(Core.input(port, port.rate() - 1), word);
    for (int k = port.rate() - 2; k >= 0; k--) {
      Register earlier = m.register(Core.input(port, k), port.width());
      earlier.loadWhen(take.and(due), word);
      core.connect(Core.input(port, k), earlier);
      word = earlier;
    }
  }

  private static Wire choose(List<Wire> words, Wire index) {
    if (words.size() == 1) {
      return words.get(0);
    }
    int half = Integer.highestOneBit(words.size() - 1);
    return index
        .bit(Integer.numberOfTrailingZeros(half))
        .mux(
            choose(words.subList(half, words.size()), index),
            choose(words.subList(0, half), index));
  }

  private static Core.FreeRunning freeRunning(Core.Pipelined pipe) {
    NetModule inner = pipe.module();
    var m = new ModuleBuilder(inner.name() + "_running", "A pipeline that never stops.");
    InstancePorts core = m.instance("core", inner);
    if (!pipe.keepsState()) {
      m.input(Core.START, 1);
    }
    inner
        .inputs()
        .forEach(
            port ->
                core.connect(
                    port.name(),
                    port.name().equals(Core.ENABLE)
                        ? m.bit(true)
                        : m.input(port.name(), port.width())));
    inner.outputs().forEach(port -> m.output(port.name(), core.output(port.name())));
    return new Core.FreeRunning(m.build(), new Contract(pipe.stages(), 1, 1));
  }
}

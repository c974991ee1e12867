package lidc.verilog.core;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.system.Block;
import lidc.ir.system.Block.Chain.Member;
import lidc.ir.system.Block.Chain.Tap;
import lidc.ir.system.Contract;
import lidc.ir.system.StreamPort;

/**
 * A chain as one block that cannot stall. Each value, and the start pulse, has one shift register,
 * which all its readers tap.
 */
public final class ChainCore {
  private final ModuleBuilder m;

  /** A value after 0, 1, ... cycles. */
  private final class DelayLine {
    private final String name;
    private final boolean isReset;
    private final List<Wire> stages = new ArrayList<>();

    DelayLine(String name, Wire source, boolean isReset) {
      this.name = name;
      this.isReset = isReset;
      stages.add(source);
    }

    Wire after(int cycles) {
      while (stages.size() <= cycles) {
        Wire last = stages.get(stages.size() - 1);
        String stageName = name + "_d" + stages.size();
        Register stage =
            isReset ? m.register(stageName, last.width(), 0) : m.register(stageName, last.width());
        stage.next(last);
        stages.add(stage);
      }
      return stages.get(cycles);
    }
  }

  private final DelayLine start;

  /** By port, and then by token. */
  private final List<List<DelayLine>> inputs = new ArrayList<>();

  /** The same for the outputs of each member. */
  private final List<List<List<DelayLine>>> results = new ArrayList<>();

  private ChainCore(Block block, Contract contract) {
    m =
        new ModuleBuilder(
            block.name(),
            "A chain of latency "
                + contract.latency()
                + " and interval "
                + contract.interval()
                + ".");
    start = new DelayLine(Core.START, m.input(Core.START, 1), true);
    for (StreamPort port : block.inputs()) {
      inputs.add(lines(port.name(), port, k -> m.input(Core.input(port, k), port.width())));
    }
  }

  /** The hardware of {@code chain}, around that of its {@code members}. */
  public static Core.FreeRunning of(Block chain, Function<Block, Core.FreeRunning> members) {
    var body = (Block.Chain) chain.body();
    var core = new ChainCore(chain, body.contract());
    body.members().forEach(member -> core.add(member, members.apply(member.block())));
    for (int i = 0; i < chain.outputs().size(); i++) {
      StreamPort port = chain.outputs().get(i);
      for (int k = 0; k < port.rate(); k++) {
        core.m.output(Core.output(port, k), core.read(body.results().get(i), k));
      }
    }
    return new Core.FreeRunning(core.m.build(), body.contract());
  }

  private void add(Member member, Core.FreeRunning core) {
    String name = member.name().replace('[', '_').replace("]", "");
    Wire starts = start.after(member.start());
    InstancePorts instance =
        m.instance(name, core.module()).comment("Starts in cycle " + member.start() + ".");
    instance.connect(Core.START, starts);
    for (int i = 0; i < member.operands().size(); i++) {
      StreamPort port = member.block().inputs().get(i);
      Tap tap = member.operands().get(i);
      // The chain's inputs last as long as any member needs them; a result lasts one cycle.
      boolean isTooShort = tap.member() != Tap.OWN && core.contract().hold() > 1;
      for (int k = 0; k < port.rate(); k++) {
        Wire operand = read(tap, k);
        instance.connect(
            Core.input(port, k),
            isTooShort ? held(name + "_" + port.name(), operand, starts) : operand);
      }
    }
    results.add(
        member.block().outputs().stream()
            .map(
                port ->
                    lines(
                        name + "_" + port.name(), port, k -> instance.output(Core.output(port, k))))
            .toList());
  }

  private Wire read(Tap tap, int token) {
    List<List<DelayLine>> ports = tap.member() == Tap.OWN ? inputs : results.get(tap.member());
    return ports.get(tap.port()).get(token).after(tap.delay());
  }

  /** A value from one start until the next. */
  private Wire held(String name, Wire value, Wire starts) {
    Register kept = m.register(name + "_held", value.width());
    kept.loadWhen(starts, value);
    return starts.mux(value, kept);
  }

  private List<DelayLine> lines(String name, StreamPort port, IntFunction<Wire> token) {
    return IntStream.range(0, port.rate())
        .mapToObj(
            k -> new DelayLine(port.rate() == 1 ? name : name + "_" + k, token.apply(k), false))
        .toList();
  }
}

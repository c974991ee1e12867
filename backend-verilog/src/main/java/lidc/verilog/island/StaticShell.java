package lidc.verilog.island;

import java.util.ArrayList;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.SystemPorts;
import lidc.ir.schedule.Times;
import lidc.ir.schedule.Timetable;
import lidc.ir.schedule.Word;
import lidc.ir.system.Firing;
import lidc.ir.system.Network;
import lidc.ir.system.StreamPort;
import lidc.verilog.core.Core;
import lidc.verilog.system.CreditWrapper;
import lidc.verilog.system.Stepper;

/**
 * Runs one part by its words. It gathers and scatters the tokens of ports with a higher rate. A
 * firing on a bubble leaves the core alone, and gives bubbles.
 */
final class StaticShell {
  private final ModuleBuilder m;
  private final Sequencer words;
  private final LaneRegisters lanes;
  private final String name;
  private final Network.Part part;
  private final Core core;
  private final Timetable.Moves moves;
  private final Wire isReal;
  private final Wire fire;
  private final InstancePorts inner;

  /** {@code isReal} says whether all tokens that are read in this step are. */
  StaticShell(
      LaneRegisters lanes,
      String name,
      Network.Part part,
      Core core,
      Timetable.Moves moves,
      Wire isReal) {
    this.lanes = lanes;
    this.name = name;
    this.part = part;
    this.core = core;
    this.moves = moves;
    this.isReal = isReal;
    m = lanes.m();
    words = lanes.words();
    fire = words.enable(moves.firings().word()).and(isReal);
    // A core that cannot stall runs on while the island is frozen, so its results need a queue.
    inner =
        (core instanceof Core.FreeRunning running
                ? m.instance(
                    name + "_block",
                    CreditWrapper.of(running, Stepper.firingOf(part.block(), core).capacity()))
                : m.instance(name + "_core", core.module()))
            .at(part.location());
    if (core instanceof Core.Stallable) {
      inner.connect(Core.ENABLE, fire);
    } else if (core instanceof Core.Pipelined pipe) {
      inner.connect(Core.ENABLE, words.run());
      if (pipe.keepsState()) {
        inner.connect(Core.START, fire);
      }
    } else {
      Times released = lastGiven();
      inner
          .connect(Core.START, fire)
          .connect(
              Core.RELEASE,
              words
                  .enable(released.word())
                  .and(lanes.hold(name + "_busy", isReal, moves.firings(), released)));
    }
  }

  /** The core's enable, or its start. */
  Wire fire() {
    return fire;
  }

  /** The last token of a firing goes straight in; the earlier ones shift down. */
  void take(int input, Wire data) {
    StreamPort port = part.inputs().get(input);
    Word arrivals = moves.inputs().get(input).word();
    Wire token = data;
    for (int k = port.rate() - 1; k >= 0; k--) {
      inner.connect(Core.input(port, k), token);
      if (k > 0) {
        token = lanes.register(name + "_" + Core.input(port, k - 1), token, arrivals, null);
      }
    }
  }

  /** What an output gives in the steps of its word; or, if it is registered, in those after. */
  Token give(int output) {
    StreamPort port = part.outputs().get(output);
    Times given = moves.outputs().get(output);
    String prefix = name + "_" + SystemPorts.identifier(port.name());
    if (core instanceof Core.Stallable stallable && stallable.registered()) {
      return new Token(
          inner.output(Core.output(port, 0)),
          isReal.isConstant()
              ? isReal
              : lanes.register(prefix + "_real", isReal, given.word(), 1L));
    }
    var data = new ArrayList<Wire>();
    var reals = new ArrayList<Wire>();
    for (int k = 0; k < port.rate(); k++) {
      Times wanted = given.pick(port.rate(), k, 1);
      data.add(
          lanes.hold(prefix + k, inner.output(Core.output(port, k)), resultsFor(wanted), wanted));
      reals.add(lanes.hold(prefix + k + "_real", isReal, moves.firings(), wanted));
    }
    IntFunction<Word> position =
        bit -> given.word(token -> (((token % port.rate()) >> bit) & 1) != 0);
    return new Token(
        lanes.choose(data, position), isReal.isConstant() ? isReal : lanes.choose(reals, position));
  }

  /**
   * When the core shows its results. One that holds them until their release shows them as wanted.
   */
  private Times resultsFor(Times wanted) {
    if (core instanceof Core.Pipelined pipe) {
      return moves.firings().plus(pipe.stages());
    }
    return core instanceof Core.Stallable ? moves.firings() : wanted;
  }

  private Times lastGiven() {
    int most = Firing.cycles(part.outputs());
    return IntStream.range(0, part.outputs().size())
        .filter(output -> part.outputs().get(output).rate() == most)
        .mapToObj(output -> moves.outputs().get(output).pick(most, most - 1, 1))
        .findFirst()
        .orElseGet(() -> moves.firings().plus(Stepper.firingOf(part.block(), core).latency()));
  }
}

package lidc.verilog.core;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import lidc.ir.netlist.ForeignModule;
import lidc.ir.netlist.ForeignModule.Pin;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.system.Block;
import lidc.ir.system.StreamPort;
import lidc.ir.system.VerilogModule;
import org.jspecify.annotations.Nullable;

/**
 * The cores of blocks that are the user's Verilog. Each prints the same, whatever its behaviour.
 */
public final class VerilogCores {
  private VerilogCores() {}

  /**
   * The core of a stallable, fixed or handshaking block.
   *
   * @param behaviour what the simulator runs, with the core's ports. Without one, no path leads
   *     through the core, and its outputs mean nothing.
   */
  public static Core of(Block block, @Nullable NetModule behaviour) {
    ForeignModule foreign = foreign(block);
    NetModule module =
        (behaviour == null ? opaque(foreign) : behaviour)
            .standingFor(foreign, block.name(), "Connects the module " + foreign.name());
    if (block.body() instanceof Block.Stallable body) {
      return new Core.Stallable(module, body.registered(), body.primed());
    }
    if (block.body() instanceof Block.Handshaking body) {
      return new Core.Handshaking(module, body.latency(), body.interval());
    }
    return new Core.FreeRunning(module, ((Block.Fixed) block.body()).contract());
  }

  /** The module of a stallable, fixed or handshaking block. */
  public static VerilogModule moduleOf(Block block) {
    if (block.body() instanceof Block.Stallable body) {
      return body.module();
    }
    if (block.body() instanceof Block.Handshaking body) {
      return body.module();
    }
    if (block.body() instanceof Block.Fixed body) {
      return body.module();
    }
    throw new IllegalArgumentException(block.name() + " is no Verilog block");
  }

  /** Which ports of the core make up each port of the block's module. */
  public static ForeignModule foreign(Block block) {
    VerilogModule module = moduleOf(block);
    List<Pin> pins = new ArrayList<>();
    if (block.body() instanceof Block.Handshaking) {
      block.inputs().forEach(port -> pins.addAll(channel(port, true)));
      block.outputs().forEach(port -> pins.addAll(channel(port, false)));
    } else {
      String control = block.body() instanceof Block.Stallable ? Core.ENABLE : Core.START;
      pins.add(new Pin(module.control(), true, List.of(control), 1));
      block.inputs().forEach(port -> pins.add(tokens(port, true, k -> Core.input(port, k))));
      block.outputs().forEach(port -> pins.add(tokens(port, false, k -> Core.output(port, k))));
    }
    return new ForeignModule(
        module.name(),
        module.parameters(),
        module.clock(),
        module.reset(),
        module.resetIsLow(),
        List.copyOf(pins),
        module.sources().stream().map(VerilogModule.Source::text).toList());
  }

  private static Pin tokens(StreamPort port, boolean isInput, IntFunction<String> part) {
    List<String> parts = IntStream.range(0, port.rate()).mapToObj(part).toList();
    return new Pin(port.name(), isInput, parts, port.width());
  }

  private static List<Pin> channel(StreamPort port, boolean isInput) {
    return List.of(
        whole(port.name() + "_valid", isInput, 1),
        whole(port.name() + "_ready", !isInput, 1),
        whole(port.name() + "_data", isInput, port.width()));
  }

  private static Pin whole(String port, boolean isInput, int width) {
    return new Pin(port, isInput, List.of(port), width);
  }

  /** Each output is a register that never loads, so that timing sees paths start there. */
  private static NetModule opaque(ForeignModule foreign) {
    var m = new ModuleBuilder(foreign.name());
    for (Pin pin : foreign.pins()) {
      for (String part : pin.parts()) {
        if (pin.isInput()) {
          m.input(part, pin.partWidth());
        } else {
          Register unknown = m.register("unknown", pin.partWidth());
          unknown.loadWhen(m.bit(false), unknown);
          m.output(part, unknown);
        }
      }
    }
    return m.build();
  }
}

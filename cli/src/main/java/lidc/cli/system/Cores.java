package lidc.cli.system;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.cli.cosim.YosysImport;
import lidc.ir.netlist.NetModule;
import lidc.ir.source.Diagnostics;
import lidc.ir.system.Block;
import lidc.ir.system.Network;
import lidc.verilog.core.ChainCore;
import lidc.verilog.core.Core;
import lidc.verilog.core.VerilogCores;

/** Builds the hardware of each distinct block once. */
public final class Cores {
  /** What stands for a module of the user's. */
  public enum Behaviour {
    NONE,
    /** Its model, if it has one, and else its Verilog. */
    MODEL,
    VERILOG
  }

  private record Key(Block block, int period, Behaviour behaviour) {}

  private final CBlocks functions;
  private final Diagnostics diagnostics;
  private final Map<Key, Core> built = new HashMap<>();

  public Cores(CBlocks functions, Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
    this.functions = functions;
  }

  /** With the user's modules as they are, for printing; this needs no outside tool. */
  public Core forVerilog(Network.Part part) {
    return of(part.block(), part.clock().period(), Behaviour.NONE);
  }

  /** With each of the user's modules as its model, or else as Yosys reads it. */
  public Core forSimulation(Network.Part part) {
    return of(part.block(), part.clock().period(), Behaviour.MODEL);
  }

  /** With each of the user's modules as Yosys reads it. */
  public Core forProof(Network.Part part) {
    return of(part.block(), part.clock().period(), Behaviour.VERILOG);
  }

  public Core of(Block block, int period, Behaviour wanted) {
    if (block.body() instanceof Block.CFunction function) {
      return functions.core(function, period);
    }
    var key = new Key(block, period, wanted);
    Core core = built.get(key);
    if (core == null) {
      core =
          block.body() instanceof Block.Chain
              ? ChainCore.of(block, member -> (Core.FreeRunning) of(member, period, wanted))
              : VerilogCores.of(block, wanted == Behaviour.NONE ? null : behaviour(block, wanted));
      built.put(key, core);
    }
    return core;
  }

  private NetModule behaviour(Block block, Behaviour wanted) {
    boolean hasModel =
        block.body() instanceof Block.Stallable stallable
            ? stallable.module().model() != null
            : block.body() instanceof Block.Fixed fixed && fixed.module().model() != null;
    return hasModel && wanted == Behaviour.MODEL
        ? functions.model(block)
        : YosysImport.read(List.of(block), diagnostics).get(0);
  }
}

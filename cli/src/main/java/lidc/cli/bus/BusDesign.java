package lidc.cli.bus;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.bus.AxiMap;
import lidc.ir.bus.BusArray;
import lidc.ir.bus.BusMap;
import lidc.ir.bus.BusOptions;
import lidc.ir.bus.BusPlan;
import lidc.ir.bus.BusPlanner;
import lidc.ir.bus.EspMap;
import lidc.ir.cdfg.ExternalBlock;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Program;
import lidc.ir.netlist.ClockEnable;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.VerilogNames;
import lidc.ir.ports.PortMap;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.sim.bus.AxiRunner;
import lidc.sim.bus.BusRunner;
import lidc.sim.bus.EspRunner;
import lidc.sim.port.DeadlockReport;
import lidc.sim.port.RunSettings;
import lidc.verilog.bus.BusModule;
import org.jspecify.annotations.Nullable;

/**
 * A compiled function behind a bus.
 *
 * @param module the top module, around the function's own
 * @param keepsState whether a reset between two calls could change a result
 */
public record BusDesign(BusMap map, NetModule module, boolean keepsState) {
  /** The read latency at which registers stand on both sides of each local memory. */
  public static final int MEMORY_LATENCY = 3;

  /** What the hierarchical names of the function's own wires start with. */
  private static final String KERNEL_PATH = BusModule.KERNEL + ".";

  /** A function in the forms that the interface is made from. */
  public record Inside(
      Program program, Function top, Kernel kernel, PortMap ports, NetModule module) {}

  /** Builds the interface, or rejects a function that it cannot serve. */
  public static BusDesign around(
      Inside inside,
      BusOptions options,
      @Nullable String moduleName,
      int memoryLatency,
      Diagnostics diagnostics) {
    boolean isEsp = options.protocol() == BusOptions.Protocol.ESP;
    String name =
        isEsp && moduleName == null
            ? VerilogNames.legal(inside.top().name() + "_basic_dma" + options.width())
            : inside.ports().moduleName();
    BusPlan plan =
        new BusPlanner(inside.top(), inside.kernel(), inside.ports(), options, diagnostics)
            .plan(name, ClockEnable.canBeAddedTo(inside.module()));
    BusMap map = isEsp ? EspMap.of(plan, inside.top(), diagnostics) : new AxiMap(plan);
    Map<String, Location> state = stateOf(inside);
    if (isEsp) {
      state.forEach(
          (what, at) ->
              diagnostics.warning(
                  at,
                  "'"
                      + what
                      + "' will not last from call to call, since ESP resets an accelerator after each;"
                      + " sim and cosim leave that reset out"));
    }
    return new BusDesign(
        map, BusModule.around(inside.module(), map, memoryLatency), !state.isEmpty());
  }

  /** The variables and blocks that a call can change, and that reset restores. */
  private static Map<String, Location> stateOf(Inside inside) {
    var state = new LinkedHashMap<String, Location>();
    for (Function function : inside.kernel().functions()) {
      for (Instruction instruction : function.instructions()) {
        ExternalBlock block = instruction.external();
        if (block != null && block.keepsState()) {
          state.putIfAbsent(instruction.callee().name(), instruction.location());
        } else if (instruction.opcode() == Opcode.WRITE
            && instruction.memory().kind() == Memory.Kind.REGISTER) {
          inside.program().variables().stream()
              .filter(variable -> variable.location().equals(instruction.memory().location()))
              .forEach(variable -> state.putIfAbsent(variable.name(), variable.location()));
        }
      }
    }
    return state;
  }

  /** {@code ofKernel} explains a deadlock from the wires of the function's own module. */
  public BusRunner simulator(RunSettings settings, DeadlockReport ofKernel) {
    DeadlockReport report =
        peek ->
            peek.applyAsLong(BusModule.COMPUTING) != 0
                ? ofKernel.explain(wire -> peek.applyAsLong(KERNEL_PATH + wire))
                : Diagnostic.error(
                    Location.NONE, "deadlock: the interface has stopped before the call's end");
    FlatNetlist netlist = FlatNetlist.of(module);
    return map instanceof EspMap esp
        ? new EspRunner(netlist, esp, settings, report, !keepsState)
        : new AxiRunner(netlist, (AxiMap) map, settings, report);
  }

  /** Says how each array is buffered. */
  public List<Diagnostic> remarks() {
    return map.plan().usedArrays().stream()
        .map(
            array ->
                Diagnostic.remark(
                    array.memory().location(), "'" + array.name() + "' " + buffering(array)))
        .toList();
  }

  private String buffering(BusArray array) {
    if (array.isPingPong()) {
      return "passes through two local memories of "
          + array.chunk()
          + " elements, while the function runs";
    }
    String whole = "is held whole, in a local memory of " + array.chunk() + " elements";
    return array.chunk() <= map.plan().options().chunk()
        ? whole
        : whole
            + "; only an unpartitioned array that one loop goes through in rising order can pass in chunks";
  }
}

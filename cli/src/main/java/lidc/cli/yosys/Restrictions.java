package lidc.cli.yosys;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.cli.yosys.YosysDesign.FlatModule;
import lidc.cli.yosys.YosysDesign.ModulePort;
import lidc.ir.netlist.ForeignModule;
import lidc.ir.netlist.ForeignModule.Pin;

/**
 * What a module must be to become a netlist: it has the declared ports, two-valued logic, and state
 * that changes only at the rising edges of its one clock.
 */
final class Restrictions {
  private static final Set<String> LATCHES = Set.of("$dlatch", "$adlatch", "$dlatchsr", "$sr");
  private static final String TRI_STATE = "a tri-state signal";

  private final FlatModule module;
  private final ForeignModule foreign;
  private final Set<String> declared = new HashSet<>();

  private Restrictions(FlatModule module, ForeignModule foreign) {
    this.module = module;
    this.foreign = foreign;
  }

  static void check(FlatModule module, ForeignModule foreign) {
    var restrictions = new Restrictions(module, foreign);
    restrictions.checkPorts();
    ModulePort clock = module.ports().get(foreign.clock());
    module.cells().forEach(cell -> checkCell(cell, clock == null ? List.of() : clock.bits()));
  }

  private void checkPorts() {
    require(foreign.clock(), true, 1);
    require(foreign.reset(), true, 1);
    for (Pin pin : foreign.pins()) {
      require(pin.port(), pin.isInput(), pin.width());
    }
    for (Map.Entry<String, ModulePort> entry : module.ports().entrySet()) {
      ModulePort port = entry.getValue();
      if (port.direction().equals("inout") || port.bits().contains(YosysCell.FLOATING)) {
        throw fault(
            "has "
                + TRI_STATE
                + ", '"
                + entry.getKey()
                + "', which the built-in simulator cannot run");
      }
      if (port.direction().equals("input") && !declared.contains(entry.getKey())) {
        throw fault("has an input '" + entry.getKey() + "' that its block does not declare");
      }
    }
  }

  private void require(String name, boolean isInput, int width) {
    if (name.isEmpty()) {
      return;
    }
    declared.add(name);
    String direction = isInput ? "input" : "output";
    ModulePort port = module.ports().get(name);
    if (port == null || !port.direction().equals(direction)) {
      throw fault("has no " + direction + " '" + name + "'");
    }
    if (port.bits().size() != width) {
      throw fault(
          "has " + port.bits().size() + " bits at '" + name + "', but its block has " + width);
    }
  }

  private UnsupportedModuleException fault(String what) {
    return new UnsupportedModuleException(
        "module '" + foreign.name() + "' " + what, module.source());
  }

  private static void checkCell(YosysCell cell, List<Integer> clock) {
    if (LATCHES.contains(cell.type())) {
      throw cell.refusal("a latch");
    }
    for (Map.Entry<String, List<Integer>> port : cell.ports().entrySet()) {
      String name = port.getKey();
      List<Integer> nets = port.getValue();
      if (cell.type().equals("$tribuf") || nets.contains(YosysCell.FLOATING)) {
        throw cell.refusal(TRI_STATE);
      }
      if (!name.equals("CLK") && !name.equals("WR_CLK")) {
        if (clock.stream().anyMatch(nets::contains)) {
          throw cell.refusal("logic that reads the clock");
        }
      } else if (!clock.containsAll(nets)) {
        throw cell.refusal("a second clock: state must run on the clock that its block declares");
      } else if (!nets.isEmpty() && !cell.flag(name + "_POLARITY")) {
        throw cell.refusal("state that changes at a negative clock edge");
      }
    }
  }
}

package lidc.sim.netlist;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Port;

/** What a person can ask for in one scope. */
final class NamedWires {
  private NamedWires() {}

  /** The inputs, the outputs and then the other named wires, each with its net. */
  static List<Port> of(FlatNetlist.Scope scope) {
    NetModule module = scope.module();
    List<Port> wires = new ArrayList<>(module.inputs());
    wires.addAll(module.outputs());
    for (int wire = 0; wire < module.cells().size(); wire++) {
      Cell cell = module.cell(wire);
      if (cell.isNamed() && cell.op() != Op.INPUT) {
        wires.add(new Port(cell.name(), cell.width(), wire));
      }
    }
    wires.replaceAll(each -> new Port(each.name(), each.width(), scope.net(each.wire())));
    return wires;
  }
}

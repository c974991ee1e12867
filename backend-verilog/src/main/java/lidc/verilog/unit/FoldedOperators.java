package lidc.verilog.unit;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.cdfg.Computation;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.verilog.arithmetic.Datapaths;
import lidc.verilog.arithmetic.FoldedDatapaths;
import lidc.verilog.arithmetic.Pulses;

/**
 * Puts handshakes around a folded datapath. That never stops: an operation starts only if there
 * will be a slot for its result. The datapath's own result is the last of them.
 */
final class FoldedOperators {
  private FoldedOperators() {}

  static Schematic operator(Unit.Folded unit, NetModule datapath) {
    var m =
        new UnitBuilder(datapath.name() + "_s" + unit.slots() + "_unit", datapath.description());
    InstancePorts logic = m.wires.instance("datapath", datapath);
    List<Link> inputs = new ArrayList<>();
    List<Computation.Operand> operands = unit.computation().operands();
    for (int i = 0; i < operands.size(); i++) {
      if (operands.get(i).immediate().isEmpty()) {
        Link operand = m.input(Computation.port(i), operands.get(i).type().width());
        logic.connect(Computation.port(i), operand.data());
        inputs.add(operand);
      }
    }
    Register waits = m.wires.register("result_waits", 1, 0);
    Link result =
        m.link(
            "result_drains",
            logic.output(FoldedDatapaths.DONE).or(waits),
            logic.output(Datapaths.RESULT));
    waits.next(result.valid().and(result.ready().not()));
    Link out = unit.slots() == 1 ? result : Storage.bypass(m, "results", result, unit.slots() - 1);
    m.output("out", out);

    Register full = m.wires.register("full", 1, 0);
    Register busy = m.wires.register("busy", 1, 0);
    Wire start = m.allValid(inputs).and(full.or(busy).not()).named("start");
    logic.connect(FoldedDatapaths.START, start).connect(FoldedDatapaths.ENABLE, m.wires.bit(true));
    UnitBuilder.takeAll(inputs, start);
    List<Wire> started = Pulses.delayed(m.wires, start, m.wires.bit(true), unit.interval() - 1);
    busy.next(busy.or(start).and(started.get(unit.interval() - 1).not()));
    countSlots(m, full, start, out.taken(), unit.slots());
    return m.build();
  }

  private static void countSlots(UnitBuilder m, Register full, Wire takes, Wire frees, int slots) {
    Register used =
        m.wires.register("used", Integer.SIZE - Integer.numberOfLeadingZeros(slots - 1), 0);
    Wire changes = takes.xor(frees);
    if (slots > 1) {
      used.loadWhen(changes, used.add(frees.replicate(used.width()).or(used.constant(1))));
    }
    full.loadWhen(changes, slots == 1 ? takes : takes.and(used.eq(slots - 1)));
  }
}

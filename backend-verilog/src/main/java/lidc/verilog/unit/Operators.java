package lidc.verilog.unit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Computation;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.verilog.arithmetic.Datapaths;
import lidc.verilog.arithmetic.Pipeliner;

/** Puts handshakes around a datapath. */
final class Operators {
  private Operators() {}

  static Schematic operator(Unit.Operator unit, NetModule datapath) {
    String pace = unit.intake() == Unit.Intake.WHEN_EMPTY ? "_half_rate" : "";
    var m = new UnitBuilder(datapath.name() + pace + "_unit", datapath.description());
    var operands = new LinkedHashMap<String, Link>();
    List<Computation.Operand> declared = unit.computation().operands();
    for (int i = 0; i < declared.size(); i++) {
      if (declared.get(i).immediate().isEmpty()) {
        operands.put(
            Computation.port(i), m.input(Computation.port(i), declared.get(i).type().width()));
      }
    }
    InstancePorts logic = m.wires.instance("datapath", datapath);
    operands.forEach((port, operand) -> logic.connect(port, operand.data()));

    List<Link> inputs = List.copyOf(operands.values());
    Wire valid = m.allValid(inputs);
    Wire ready =
        unit.stages() == 0
            ? m.output("out", valid, logic.output(Datapaths.RESULT))
            : pipeline(m, unit, logic, valid);
    UnitBuilder.takeAll(inputs, valid.and(ready));
    return m.build();
  }

  /**
   * A stage moves if the result is taken or a later stage is empty, so gaps close up in a stall.
   */
  private static Wire pipeline(
      UnitBuilder m, Unit.Operator unit, InstancePorts logic, Wire offered) {
    int stages = unit.stages();
    List<Register> full =
        IntStream.range(0, stages).mapToObj(k -> m.wires.register("full" + k, 1, 0)).toList();
    Wire taken = m.output("out", full.get(stages - 1), logic.output(Datapaths.RESULT));
    List<Wire> gapFromEnd =
        MemoryPorts.prefixOr(
            IntStream.range(0, stages).mapToObj(k -> full.get(stages - 1 - k).not()).toList());
    List<Wire> moves =
        IntStream.range(0, stages).mapToObj(k -> taken.or(gapFromEnd.get(stages - 1 - k))).toList();

    boolean whenEmpty = unit.intake() == Unit.Intake.WHEN_EMPTY;
    Wire ready = whenEmpty ? full.get(0).not() : moves.get(0);
    Wire entering = whenEmpty ? offered.and(ready) : offered;
    for (int k = 0; k < stages; k++) {
      Wire arriving = k == 0 ? entering : full.get(k - 1);
      full.get(k).loadWhen(moves.get(k), arriving);
      logic.connect(Pipeliner.enable(k), moves.get(k).and(arriving));
    }
    return ready;
  }
}

package lidc.verilog.unit;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Opcode;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.verilog.arithmetic.Datapaths;
import lidc.verilog.arithmetic.Pipeliner;

/**
 * One operator for several units. It never stalls: a unit asks only if it has room for the result.
 */
public final class SharedOperators {
  private SharedOperators() {}

  /** The name of a client's port for an operand. */
  public static String operand(int position) {
    return "port_" + Computation.port(position);
  }

  /** The operator with its multiplexers. The first {@code fixed} clients are always served. */
  static NetModule pool(Unit.Shared unit, int fixed, NetModule datapath) {
    var m =
        new ModuleBuilder(
            datapath.name() + "_for" + unit.clients(),
            "Serves one of " + unit.clients() + " units in each cycle: " + datapath.description());
    List<Wire> requests = MemoryPorts.inputs(m, Accesses.ENABLE, unit.clients(), 1);
    List<Wire> grants = MemoryPorts.grant(m, requests, fixed);
    InstancePorts logic = m.instance("datapath", datapath);
    Wire busy = m.anyOf(requests);
    List<Computation.Operand> operands = unit.computation().operands();
    for (int i = 0; i < operands.size(); i++) {
      int width = operands.get(i).type().width();
      Wire chosen =
          MemoryPorts.oneOf(m, grants, MemoryPorts.inputs(m, operand(i), unit.clients(), width));
      if (unit.registersOperands()) {
        Register held = m.register(Computation.port(i), width);
        held.loadWhen(busy, chosen);
        chosen = held;
      }
      logic.connect(Computation.port(i), chosen);
    }
    int ahead = unit.latency(0) - unit.stages();
    for (int stage = -ahead; stage < unit.stages(); stage++) {
      if (stage >= 0) {
        logic.connect(Pipeliner.enable(stage), busy);
      }
      if (stage < unit.stages() - 1) {
        Register full = m.register("full" + (stage + ahead), 1, 0);
        full.next(busy);
        busy = full;
      }
    }
    m.output(Accesses.WORD, logic.output(Datapaths.RESULT));
    return m.build();
  }

  static Schematic client(Unit.Shared unit) {
    var m =
        new UnitBuilder(
            "shared_"
                + unit.computation().moduleName()
                + "_l"
                + unit.latency(0)
                + "_"
                + unit.slots(),
            "Asks a shared operator for "
                + unit.computation().formula()
                + ", once there is room for it.");
    List<Integer> widths = unit.inputWidths();
    List<Link> inputs =
        IntStream.range(0, widths.size()).mapToObj(i -> m.input("in" + i, widths.get(i))).toList();
    List<Wire> operands =
        operands(m.wires, unit.computation(), inputs.stream().map(Link::data).toList());
    IntStream.range(0, operands.size()).forEach(i -> m.wires.output(operand(i), operands.get(i)));
    Wire fire = m.wires.input(Accesses.GRANT, 1);
    Wire hasRoom =
        Accesses.answer(m, "out", fire, unit.latency(0), unit.outputWidths().get(0), unit.slots());
    m.wires.output(Accesses.ENABLE, m.allValid(inputs).and(hasRoom));
    UnitBuilder.takeAll(inputs, fire);
    return m.build();
  }

  /** All operands that the {@link Unit.Shared#general} operator needs, given the variable ones. */
  public static List<Wire> operands(ModuleBuilder m, Computation own, List<Wire> variables) {
    Iterator<Wire> next = variables.iterator();
    var all = new ArrayList<Wire>();
    for (Computation.Operand operand : own.operands()) {
      all.add(
          operand.immediate().isPresent()
              ? m.constant(operand.type().width(), operand.immediate().getAsLong())
              : next.next());
    }
    if (own.opcode() == Opcode.FSUB) {
      all.set(1, negated(all.get(1)));
    }
    return all;
  }

  /** A difference passes a NaN on with its sign as it is. */
  private static Wire negated(Wire number) {
    int fraction = number.width() == Float.SIZE ? 23 : 52;
    Wire magnitude = number.low(number.width() - 1);
    Wire isNan =
        magnitude.high(magnitude.width() - fraction).all().and(magnitude.low(fraction).any());
    return number.high(1).xor(isNan.not()).concat(magnitude);
  }
}

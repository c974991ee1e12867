package lidc.ir.netlist;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Gives a module of one clock the input {@link #PORT}. At an edge where that is low, nothing inside
 * changes or prints, but for reset. Names and hierarchy stay as they are.
 */
public final class ClockEnable {
  public static final String PORT = "clock_enable";

  private final Map<NetModule, NetModule> converted = new HashMap<>();

  private ClockEnable() {}

  /**
   * The user's own Verilog has no such input, so a module that holds any with a clock cannot pause.
   */
  public static boolean canBeAddedTo(NetModule module) {
    return !module.needsClock()
        || (module.foreign() == null
            && module.instances().stream()
                .map(Instance::module)
                .distinct()
                .allMatch(ClockEnable::canBeAddedTo));
  }

  public static NetModule addTo(NetModule module) {
    return new ClockEnable().convert(module);
  }

  private NetModule convert(NetModule module) {
    NetModule known = converted.get(module);
    if (known == null) {
      known = new Conversion(module).result();
      NetlistVerifier.verify(known);
      converted.put(module, known);
    }
    return known;
  }

  /** New cells follow the old ones, which only state, RAMs and instances then refer to. */
  private final class Conversion {
    private final NetModule module;
    private final List<Cell> cells;
    private final int enable;
    private final Map<Integer, Integer> gated = new HashMap<>();

    Conversion(NetModule module) {
      this.module = module;
      cells = new ArrayList<>(module.cells());
      enable = cells.size();
      cells.add(Cell.source(Op.INPUT, 1, 0).withName(PORT));
    }

    NetModule result() {
      for (int wire = 0; wire < enable; wire++) {
        Cell cell = cells.get(wire);
        if (cell.op().isState()) {
          cells.set(wire, cell.withOperands(cell.a(), gate(cell.b()), cell.c()));
        }
      }
      List<Ram> rams = module.rams().stream().map(this::gate).toList();
      List<Instance> instances = module.instances().stream().map(this::gate).toList();
      return new NetModule(
          module.name(),
          module.description(),
          with(module.inputs(), new Port(PORT, 1, enable)),
          module.outputs(),
          with(module.portOrder(), PORT),
          Set.of(),
          cells,
          rams,
          instances,
          module.formats(),
          module.inlets(),
          null);
    }

    private int gate(int condition) {
      Cell cell = cells.get(condition);
      if (cell.op() == Op.CONSTANT) {
        return cell.value() == 0 ? condition : enable;
      }
      return gated.computeIfAbsent(
          condition,
          unused -> {
            cells.add(Cell.of(Op.AND, 1, condition, enable, Cell.NONE, 0));
            return cells.size() - 1;
          });
    }

    private Ram gate(Ram ram) {
      return ram.isWritten()
          ? ram.withWrite(gate(ram.writeEnable()), ram.writeAddress(), ram.writeData())
          : ram;
    }

    private Instance gate(Instance instance) {
      NetModule inner = instance.module();
      var inputs = new ArrayList<>(instance.inputs());
      if (!inner.formats().isEmpty()) {
        int at = inner.inputs().stream().map(Port::name).toList().indexOf(PrintCell.ENABLE);
        inputs.set(at, gate(inputs.get(at)));
      } else if (inner.needsClock()) {
        inner = convert(inner);
        inputs.add(enable);
      }
      return new Instance(
          instance.name(),
          inner,
          instance.comment(),
          instance.location(),
          inputs,
          instance.outputs(),
          instance.clock(),
          instance.reset());
    }
  }

  private static <T> List<T> with(List<T> list, T last) {
    return Stream.concat(list.stream(), Stream.of(last)).toList();
  }
}

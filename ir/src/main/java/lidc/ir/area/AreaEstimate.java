package lidc.ir.area;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import lidc.ir.area.Gates.Kind;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Ram;
import lidc.ir.target.Area;
import lidc.ir.target.Cells;
import lidc.ir.target.Target;

/**
 * The area of a design after synthesis, without the user's own Verilog, and the nets that take it.
 */
public final class AreaEstimate {
  /** Each further pass takes constants around one more cycle, or through one more RAM. */
  private static final int MOST_PASSES = 5;

  /** A pass that learns about a smaller share of the nodes is the last. */
  private static final int NODES_PER_FACT = 2000;

  private static final int SHORTEST_SHIFT_REGISTER = 3;

  /**
   * Where some area comes from.
   *
   * @param scope the index in {@link FlatNetlist#scopes} of the instance that has the cell
   * @param isControl whether the cell and its operands are single bits
   */
  public record Origin(int scope, Cell cell, boolean isControl) {}

  private final Nets nets;
  private final Cells cells;
  private final double[] luts;
  private final int[] flipFlops;
  private final int[] dsps;
  private final int[] blockRams;
  private final long[] ramBits;

  private AreaEstimate(FlatNetlist netlist, Target target) {
    nets = new Nets(netlist);
    cells = target.cells();
    luts = new double[netlist.size()];
    flipFlops = new int[netlist.size()];
    dsps = new int[netlist.size()];
    blockRams = new int[netlist.size()];
    ramBits = new long[netlist.size()];
    int[] order = nets.order();
    var constants = new Constants();
    for (int pass = 1; order.length > 0; pass++) {
      int known = constants.size();
      var blaster = new BitBlaster(nets, target, constants);
      int outputs = blaster.run(order);
      Gates gates = blaster.gates();
      boolean hasSettled = pass > 1 && constants.size() - known <= gates.size() / NODES_PER_FACT;
      if (hasSettled || pass == MOST_PASSES) {
        count(gates, gates.uses(outputs));
        break;
      }
    }
    countRamBits();
  }

  public static AreaEstimate of(NetModule module, Target target) {
    return new AreaEstimate(FlatNetlist.ofOneClock(module), target);
  }

  public FlatNetlist netlist() {
    return nets.flat;
  }

  public Area total() {
    return by(origin -> "").getOrDefault("", Area.NONE);
  }

  /** Splits the area into parts that add up to the {@link #total}; none is empty. */
  public <K> Map<K, Area> by(Function<Origin, K> part) {
    Map<K, List<Integer>> members = new LinkedHashMap<>();
    for (int net = 0; net < luts.length; net++) {
      if (luts[net] > 0 || flipFlops[net] + dsps[net] + blockRams[net] + ramBits[net] > 0) {
        var origin = new Origin(nets.scope(net), nets.cell(net), isControl(net));
        members.computeIfAbsent(part.apply(origin), key -> new ArrayList<>()).add(net);
      }
    }
    Map<K, Area> parts = new LinkedHashMap<>();
    long thousandths = 0;
    for (Map.Entry<K, List<Integer>> entry : members.entrySet()) {
      long before = Math.round(thousandths / 1000.0);
      Area area = Area.NONE;
      for (int net : entry.getValue()) {
        thousandths += Math.round(1000 * luts[net]);
        area = area.plus(new Area(0, flipFlops[net], dsps[net], blockRams[net], ramBits[net]));
      }
      parts.put(
          entry.getKey(),
          area.plus(new Area(Math.round(thousandths / 1000.0) - before, 0, 0, 0, 0)));
    }
    return parts;
  }

  private void count(Gates gates, int[] uses) {
    var mapper = new LutMapper(gates, uses, cells.lutPrices());
    for (int node = 1; node < gates.size(); node++) {
      if (uses[node] > 0) {
        int net = gates.owner(node);
        luts[net] += mapper.luts(node) * (isControl(net) ? cells.controlFit() : cells.dataFit());
        switch (gates.kind(node)) {
          case FLIP_FLOP -> flipFlops[net]++;
          case TABLE -> luts[net]++;
          case DSP -> dsps[net]++;
          case BLOCK_RAM -> blockRams[net]++;
          case LUT_RAM -> luts[net] += cells.lutRamLuts();
          default -> {}
        }
      }
    }
    if (cells.shiftRegisterBits() > 0) {
      packShiftRegisters(gates, uses);
    }
  }

  /** Turns rows of flip-flops that have one enable, no reset and no tap into LUTs. */
  private void packShiftRegisters(Gates gates, int[] uses) {
    var inner = new BitSet();
    for (int node = 1; node < gates.size(); node++) {
      if (continuesRow(gates, uses, node)) {
        inner.set(Gates.node(gates.input(node, 0)));
      }
    }
    for (int last = 1; last < gates.size(); last++) {
      if (!inner.get(last) && continuesRow(gates, uses, last)) {
        var row = new ArrayList<>(List.of(last));
        for (int node = last; continuesRow(gates, uses, node); row.add(node)) {
          node = Gates.node(gates.input(node, 0));
        }
        if (row.size() >= SHORTEST_SHIFT_REGISTER) {
          row.forEach(node -> flipFlops[gates.owner(node)]--);
          luts[gates.owner(last)] += 1 + (row.size() - 1) / cells.shiftRegisterBits();
        }
      }
    }
  }

  private static boolean continuesRow(Gates gates, int[] uses, int node) {
    int before = Gates.node(gates.input(node, 0));
    return uses[node] > 0
        && gates.kind(node) == Kind.FLIP_FLOP
        && gates.kind(before) == Kind.FLIP_FLOP
        && !Gates.isInverted(gates.input(node, 0))
        && uses[before] == 1
        && gates.input(node, 1) == gates.input(before, 1)
        && gates.input(node, 2) == Gates.FALSE
        && gates.input(before, 2) == Gates.FALSE;
  }

  private void countRamBits() {
    var counted = new BitSet();
    for (int net = 0; net < ramBits.length; net++) {
      int index = (int) nets.flat.value(net);
      if ((nets.op(net) == Op.READ || nets.op(net) == Op.READ_REGISTERED) && !counted.get(index)) {
        counted.set(index);
        Ram ram = nets.flat.rams().get(index);
        ramBits[net] = (long) ram.width() * ram.words();
      }
    }
  }

  private boolean isControl(int net) {
    int operand = nets.flat.a(net);
    return nets.flat.width(net) == 1 && (operand == Cell.NONE || nets.flat.width(operand) == 1);
  }
}

package lidc.verilog.arithmetic;

import lidc.ir.netlist.Cell;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;
import lidc.ir.target.Target;

/**
 * The delay of each cell of some logic, and which cells are joined to their users. Gates before an
 * adder share its LUTs, so a register between them would cost a LUT for each bit.
 */
final class Delays {
  private static final int MOST_GATES = 2;

  private final int[] delays;
  private final boolean[] joined;

  /** Joined cells take at most {@code budget} together; with none, no cell is joined. */
  Delays(NetModule logic, Target target, int budget) {
    int size = logic.cells().size();
    delays = new int[size];
    joined = new boolean[size];
    boolean pure = logic.rams().isEmpty() && logic.instances().isEmpty();
    boolean[] leavesAdders = new boolean[size];
    int[] tails = new int[size];
    int[] gatesBehind = new int[size];
    logic.outputs().forEach(port -> leavesAdders[port.wire()] = true);
    for (int wire = size - 1; wire >= 0; wire--) {
      Cell cell = logic.cell(wire);
      pure &= !cell.op().isState() && cell.op() != Op.RESET && cell.a() < wire;
      delays[wire] = target.delay(logic, cell);
      int gates = gatesBehind[wire] + (cell.op().isWiring() || cell.op() == Op.NOT ? 0 : 1);
      joined[wire] =
          isGates(cell)
              && gates <= MOST_GATES
              && !leavesAdders[wire]
              && tails[wire] > 0
              && tails[wire] + delays[wire] <= budget;
      boolean adds = cell.op() == Op.ADD || cell.op() == Op.SUB;
      int tail = delays[wire] + (joined[wire] ? tails[wire] : 0);
      for (int operand : cell.operands()) {
        leavesAdders[operand] |= !adds && !joined[wire];
        tails[operand] = Math.max(tails[operand], tail);
        gatesBehind[operand] = Math.max(gatesBehind[operand], joined[wire] ? gates : 0);
      }
    }
    if (!pure) {
      throw new IllegalArgumentException(logic + " is not plain feed-forward logic");
    }
  }

  private static boolean isGates(Cell cell) {
    return switch (cell.op()) {
      case AND, OR, XOR, NOT -> cell.width() > 1;
      default -> cell.op().isWiring();
    };
  }

  int of(int wire) {
    return delays[wire];
  }

  /** Whether the cell stays in the stage of its first user. */
  boolean isJoined(int wire) {
    return joined[wire];
  }
}

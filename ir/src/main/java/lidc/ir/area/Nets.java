package lidc.ir.area;

import java.util.Arrays;
import java.util.stream.IntStream;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Port;
import lidc.ir.netlist.Ram;

/** Who drives and who reads each net. The user's own Verilog is outside the design. */
final class Nets {
  private static final int SEVERAL = -2;

  final FlatNetlist flat;
  private final int[] scopes;
  private final int[] wires;
  private final boolean[] foreign;
  private final int[] outputs;
  private final int[] readers;

  Nets(FlatNetlist flat) {
    this.flat = flat;
    scopes = new int[flat.size()];
    wires = new int[flat.size()];
    foreign = new boolean[flat.size()];
    IntStream.Builder leaving = IntStream.builder();
    flat.outputs().forEach(port -> leaving.add(port.wire()));
    int foreignDepth = Integer.MAX_VALUE;
    for (int index = 0; index < flat.scopes().size(); index++) {
      FlatNetlist.Scope scope = flat.scopes().get(index);
      if (scope.depth() <= foreignDepth) {
        foreignDepth = scope.module().foreign() == null ? Integer.MAX_VALUE : scope.depth();
      }
      if (scope.depth() == foreignDepth) {
        scope.module().inputs().stream().map(Port::wire).forEach(w -> leaving.add(scope.net(w)));
      }
      claim(index, scope.depth() >= foreignDepth);
    }
    outputs = leaving.build().toArray();
    readers = findReaders();
  }

  /** The index of the scope whose cell drives the net. */
  int scope(int net) {
    return scopes[net];
  }

  Cell cell(int net) {
    return flat.scopes().get(scopes[net]).module().cell(wires[net]);
  }

  /** A net that the user's Verilog drives is an input. */
  Op op(int net) {
    return foreign[net] ? Op.INPUT : flat.op(net);
  }

  int[] outputs() {
    return outputs.clone();
  }

  /** The only net that reads this one, or a negative number. */
  int soleReader(int net) {
    return readers[net];
  }

  /**
   * All nets, each after the logic that it reads. A register also follows the registers that its
   * data comes from, but around a cycle, so that one pass takes a constant down a pipeline.
   */
  int[] order() {
    int[] alongData = postorder(IntStream.range(0, flat.size()).toArray(), true);
    IntStream states = Arrays.stream(alongData).filter(net -> op(net).isState());
    return postorder(IntStream.concat(states, Arrays.stream(alongData)).toArray(), false);
  }

  private int[] postorder(int[] roots, boolean entersState) {
    int[] order = new int[flat.size()];
    int[] stack = new int[flat.size()];
    int[] nextOperand = new int[flat.size()];
    boolean[] seen = new boolean[flat.size()];
    int count = 0;
    for (int root : roots) {
      int height = 0;
      if (!seen[root]) {
        seen[root] = true;
        stack[height++] = root;
      }
      while (height > 0) {
        int net = stack[height - 1];
        if (nextOperand[net] == (entersState && op(net).isState() ? 1 : op(net).arity())) {
          order[count++] = net;
          height--;
          continue;
        }
        int operand = flat.operand(net, nextOperand[net]++);
        if (operand != Cell.NONE && !seen[operand] && (entersState || !op(operand).isState())) {
          seen[operand] = true;
          stack[height++] = operand;
        }
      }
    }
    return order;
  }

  private void claim(int index, boolean isForeign) {
    FlatNetlist.Scope scope = flat.scopes().get(index);
    for (int wire = 0; wire < scope.module().cells().size(); wire++) {
      Op op = scope.module().cell(wire).op();
      int net = scope.net(wire);
      if (op == flat.op(net) && (op != Op.INPUT || index == 0)) {
        scopes[net] = index;
        wires[net] = wire;
        foreign[net] = isForeign;
      }
    }
  }

  private int[] findReaders() {
    int[] found = new int[flat.size()];
    Arrays.fill(found, Cell.NONE);
    for (int net = 0; net < flat.size(); net++) {
      for (int i = 0; i < op(net).arity(); i++) {
        int operand = flat.operand(net, i);
        if (operand != Cell.NONE) {
          found[operand] = found[operand] == Cell.NONE ? net : SEVERAL;
        }
      }
    }
    Arrays.stream(outputs).forEach(net -> found[net] = SEVERAL);
    for (Ram ram : flat.rams()) {
      ram.writeWires().forEach(net -> found[net] = SEVERAL);
    }
    return found;
  }
}

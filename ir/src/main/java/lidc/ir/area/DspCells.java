package lidc.ir.area;

import static lidc.ir.area.Gates.FALSE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import lidc.ir.area.Gates.Kind;
import lidc.ir.netlist.Op;
import lidc.ir.target.Target;

/**
 * Products in DSP blocks. A block also takes two registers before each operand, and after the
 * product a register, an adder and another register, as long as nothing else reads between them.
 */
final class DspCells {
  private static final int OPERAND_REGISTERS = 2;
  private static final int NARROWEST_OPERAND = 2;
  private static final List<Op> FOLLOWERS = List.of(Op.REGISTER, Op.ADD, Op.REGISTER);

  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Block(int signal, int[] a, int[] b, int previous) {}

  private final Gates gates;
  private final Nets nets;
  private final Target target;
  private final BitSet held = new BitSet();
  private final List<Block> blocks = new ArrayList<>();

  DspCells(Gates gates, Nets nets, Target target, Constants constants) {
    this.gates = gates;
    this.nets = nets;
    this.target = target;
    for (int net = 0; net < nets.flat.size(); net++) {
      if ((nets.op(net) == Op.MUL || nets.op(net) == Op.SMUL)
          && isWideEnough(nets.flat.width(net))
          && !constants.isInLuts(net)) {
        takeFollowers(net);
      }
    }
  }

  /** Whether a register or an adder is inside a block. */
  boolean holds(int net) {
    return held.get(net);
  }

  /** Has no blocks if the product is left to LUTs. */
  Constants.Product size(int net, int[] a, int[] b) {
    int sign = nets.op(net) == Op.SMUL ? 1 : 0;
    int widthA = width(net, a);
    int widthB = width(net, b);
    int width = Math.min(a.length, widthA + widthB);
    boolean fits = isWideEnough(width) && Math.min(setBits(a), setBits(b)) >= NARROWEST_OPERAND;
    return new Constants.Product(
        fits ? target.dsp().blocks(widthA - sign, widthB - sign) : 0, sign == 1 ? a.length : width);
  }

  int[] multiply(Constants.Product size, int[] a, int[] b) {
    int last = FALSE;
    for (int i = 0; i < size.blocks(); i++) {
      var block = new Block(gates.fresh(Kind.DSP), a, b, last);
      blocks.add(block);
      last = block.signal();
    }
    return outputs(last, a.length, size.width());
  }

  int[] add(int[] a, int[] b) {
    int width = Math.max(Adders.significant(a), Adders.significant(b)) + 1;
    return outputs(gates.pins(gates.pins(a), gates.pins(b)), a.length, width);
  }

  /** Connects the operands, once all registers have their inputs. */
  void takeOperandRegisters() {
    for (Block block : blocks) {
      gates.connect(block.signal(), operand(block.a()), operand(block.b()), block.previous());
    }
  }

  private int operand(int[] word) {
    int[] bits = Arrays.stream(word).filter(bit -> !Gates.isConstant(bit)).toArray();
    int enables = FALSE;
    for (int i = 0; i < OPERAND_REGISTERS && isOneRegister(bits); i++) {
      enables = gates.pins(enables, gates.pins(input(bits[0], 1), input(bits[0], 2)));
      bits = Arrays.stream(bits).map(bit -> input(bit, 0)).toArray();
    }
    return gates.pins(gates.pins(bits), enables);
  }

  private boolean isOneRegister(int[] bits) {
    return bits.length > 0
        && Arrays.stream(bits)
            .allMatch(
                bit ->
                    gates.kind(Gates.node(bit)) == Kind.FLIP_FLOP
                        && !Gates.isInverted(bit)
                        && input(bit, 1) == input(bits[0], 1)
                        && input(bit, 2) == input(bits[0], 2));
  }

  private int input(int signal, int index) {
    return gates.input(Gates.node(signal), index);
  }

  private int[] outputs(int cell, int width, int significant) {
    int[] word = new int[width];
    for (int i = 0; i < Math.min(width, significant); i++) {
      word[i] = gates.connect(gates.fresh(Kind.WIRE), cell, FALSE, FALSE);
    }
    return word;
  }

  private void takeFollowers(int product) {
    int last = product;
    for (Op follower : FOLLOWERS) {
      int next = nets.soleReader(last);
      while (next >= 0 && nets.op(next) == Op.ZEXT) {
        next = nets.soleReader(next);
      }
      if (next >= 0 && nets.op(next) == follower && !held.get(next)) {
        held.set(next);
        last = next;
      }
    }
  }

  private boolean isWideEnough(int productWidth) {
    return target.hasDspBlocks() && productWidth >= target.cells().leastDspBits();
  }

  /** The bits of an operand below its extension. */
  private int width(int net, int[] word) {
    if (nets.op(net) == Op.MUL) {
      return Adders.significant(word);
    }
    int width = word.length;
    while (width > 1 && word[width - 1] == word[width - 2]) {
      width--;
    }
    return width;
  }

  private static long setBits(int[] word) {
    return Arrays.stream(word).filter(bit -> bit != FALSE).count();
  }
}

package lidc.ir.area;

import static lidc.ir.area.Gates.FALSE;
import static lidc.ir.area.Gates.TRUE;
import static lidc.ir.area.Gates.isConstant;
import static lidc.ir.area.Gates.not;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import lidc.ir.area.Gates.Kind;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.Op;
import lidc.ir.target.Target;

/** One pass that turns every net into gates and hard cells. */
final class BitBlaster {
  /** What a flip-flop is connected to, and the constant that its reset gives. */
  private record Pins(int data, int enable, int reset, int value) {}

  private record Term(int net, boolean isSubtracted) {}

  private final Gates gates = new Gates();
  private final Nets nets;
  private final FlatNetlist flat;
  private final Constants constants;
  private final Adders adders;
  private final DspCells dsps;
  private final List<RamCells> rams = new ArrayList<>();
  private final Map<Pins, Integer> flipFlops = new HashMap<>();
  private final int[][] words;

  /** The first of each register's own signals, before any is replaced. */
  private final int[] stored;

  private final int reset = gates.fresh(Kind.WIRE);

  BitBlaster(Nets nets, Target target, Constants constants) {
    this.nets = nets;
    this.constants = constants;
    flat = nets.flat;
    adders = new Adders(gates, target.cells());
    dsps = new DspCells(gates, nets, target, constants);
    words = new int[flat.size()][];
    stored = new int[flat.size()];
    for (int i = 0; i < flat.rams().size(); i++) {
      rams.add(new RamCells(gates, target, constants, flat.rams().get(i), i));
    }
    for (int net = 0; net < flat.size(); net++) {
      if (nets.op(net).isState()) {
        gates.buildFor(net);
        stored[net] = 2 * gates.size();
        Kind kind = isInHardCell(net) ? Kind.WIRE : Kind.FLIP_FLOP;
        words[net] = word(net, bit -> constants.resolve(gates.fresh(kind)));
      }
    }
  }

  Gates gates() {
    return gates;
  }

  /** Gives a signal that depends on all that leaves the design. */
  int run(int[] order) {
    for (int net : order) {
      gates.buildFor(net);
      words[net] = build(net);
    }
    rams.forEach(ram -> ram.write(net -> words[net]));
    dsps.takeOperandRegisters();
    return gates.pins(
        Arrays.stream(nets.outputs()).flatMap(net -> Arrays.stream(words[net])).toArray());
  }

  private int[] build(int net) {
    Op op = nets.op(net);
    int[] a = op.arity() > 0 ? words[flat.a(net)] : new int[0];
    int[] b = op.arity() > 1 ? words[flat.b(net)] : a;
    return switch (op) {
      case INPUT, INSTANCE -> word(net, i -> gates.fresh(Kind.WIRE));
      case CONSTANT -> word(net, i -> Gates.bit(flat.value(net), i));
      case RESET -> new int[] {reset};
      case REGISTER -> register(net, a, b[0]);
      case READ_REGISTERED ->
          register(net, isInHardCell(net) ? ram(net).readBlocks(a, b[0]) : ram(net).read(a), b[0]);
      case READ -> ram(net).read(a);
      case COPY, ZEXT -> Arrays.copyOf(a, flat.width(net));
      case SEXT -> signExtended(net, a);
      case SLICE -> word(net, i -> a[i + (int) flat.value(net)]);
      case CONCAT -> word(net, i -> i < b.length ? b[i] : a[i - b.length]);
      case NOT -> Adders.inverted(a);
      case AND -> word(net, i -> gates.and(a[i], b[i]));
      case OR -> word(net, i -> gates.or(a[i], b[i]));
      case XOR -> word(net, i -> gates.xor(a[i], b[i]));
      case MUX -> word(net, i -> gates.mux(a[0], b[i], words[flat.c(net)][i]));
      case ADD, SUB -> dsps.holds(net) ? dsps.add(a, b) : sum(net);
      case MUL ->
          product(net, Arrays.copyOf(a, flat.width(net)), Arrays.copyOf(b, flat.width(net)));
      case SMUL -> product(net, signExtended(net, a), signExtended(net, b));
      case EQ -> new int[] {equal(a, b)};
      case NE -> new int[] {not(equal(a, b))};
      case ULT, ULE -> new int[] {adders.less(a, b, op == Op.ULE ? TRUE : FALSE)};
      case SLT, SLE -> new int[] {adders.less(biased(a), biased(b), op == Op.SLE ? TRUE : FALSE)};
      case SHL -> shift(a, b, -1, FALSE);
      case LSHR -> shift(a, b, 1, FALSE);
      case ASHR -> shift(a, b, 1, a[a.length - 1]);
      case ANY -> new int[] {not(gates.all(Adders.inverted(a)))};
      case ALL -> new int[] {gates.all(a)};
    };
  }

  private boolean isInHardCell(int net) {
    return nets.op(net) == Op.READ_REGISTERED ? ram(net).takesBlocks() : dsps.holds(net);
  }

  private RamCells ram(int net) {
    return rams.get((int) flat.value(net));
  }

  private int[] register(int net, int[] data, int enable) {
    return word(
        net,
        bit -> {
          int own = stored[net] + 2 * bit;
          if (constants.resolve(own) == own) {
            store(own, pins(net, bit, data[bit], enable));
          }
          return constants.resolve(own);
        });
  }

  private void store(int own, Pins pins) {
    boolean keepsValue = pins.enable() == FALSE || pins.data() == own;
    if (keepsValue) {
      constants.replace(own, pins.value());
    } else if (isConstant(pins.data()) && (pins.reset() == FALSE || pins.data() == pins.value())) {
      constants.replace(own, pins.data());
    } else {
      Integer twin = flipFlops.putIfAbsent(pins, own);
      if (twin != null) {
        constants.replace(own, twin);
      }
      gates.connect(own, pins.data(), pins.enable(), pins.reset());
    }
  }

  /** A multiplexer before a register becomes its enable or its reset, where a choice allows. */
  private Pins pins(int net, int bit, int data, int enable) {
    boolean isReset = flat.c(net) != Cell.NONE;
    var pins =
        new Pins(data, enable, isReset ? reset : FALSE, isReset ? words[flat.c(net)][bit] : FALSE);
    int mux = flat.a(net);
    while (nets.op(net) == Op.REGISTER && nets.op(mux) == Op.MUX && nets.soleReader(mux) >= 0) {
      int own = words[net][bit];
      int ifTrue = words[flat.b(mux)][bit];
      boolean takesTrue = isConstant(ifTrue) || ifTrue == own;
      int taken = takesTrue ? ifTrue : words[flat.c(mux)][bit];
      int when = words[flat.a(mux)][0] ^ (takesTrue ? 0 : 1);
      mux = takesTrue ? flat.c(mux) : flat.b(mux);
      int rest = words[mux][bit];
      if (isConstant(when) || isConstant(rest)) {
        break;
      } else if (taken == own) {
        pins = new Pins(rest, gates.and(pins.enable(), not(when)), pins.reset(), pins.value());
      } else if (isConstant(taken) && (pins.reset() == FALSE || pins.value() == taken)) {
        int clears = gates.or(pins.reset(), gates.and(pins.enable(), when));
        pins = new Pins(rest, pins.enable(), clears, taken);
      } else {
        break;
      }
    }
    return pins;
  }

  /** Sums that only feed another sum are built with it, as one. */
  private int[] sum(int net) {
    if (joinsSum(net)) {
      return new int[flat.width(net)];
    }
    List<int[]> terms = new ArrayList<>();
    int ones = 0;
    Deque<Term> open = new ArrayDeque<>(List.of(new Term(net, false)));
    while (!open.isEmpty()) {
      Term term = open.pop();
      if (term.net() == net || joinsSum(term.net())) {
        open.push(
            new Term(flat.b(term.net()), term.isSubtracted() ^ (nets.op(term.net()) == Op.SUB)));
        open.push(new Term(flat.a(term.net()), term.isSubtracted()));
      } else {
        terms.add(term.isSubtracted() ? Adders.inverted(words[term.net()]) : words[term.net()]);
        ones += term.isSubtracted() ? 1 : 0;
      }
    }
    return adders.sum(terms, ones);
  }

  private boolean joinsSum(int net) {
    return isSum(net) && nets.soleReader(net) >= 0 && isSum(nets.soleReader(net));
  }

  private boolean isSum(int net) {
    return (nets.op(net) == Op.ADD || nets.op(net) == Op.SUB) && !dsps.holds(net);
  }

  private int[] product(int net, int[] a, int[] b) {
    Constants.Product size = constants.product(net, () -> dsps.size(net, a, b));
    return size.blocks() > 0
        ? dsps.multiply(size, a, b)
        : adders.sum(adders.partialProducts(a, b), 0);
  }

  private int equal(int[] a, int[] b) {
    return gates.all(IntStream.range(0, a.length).map(i -> not(gates.xor(a[i], b[i]))).toArray());
  }

  private int[] shift(int[] value, int[] count, int direction, int fill) {
    int stages =
        Math.min(count.length, Integer.SIZE - Integer.numberOfLeadingZeros(value.length - 1));
    int[] word = value;
    for (int stage = 0; stage < stages; stage++) {
      int[] next = new int[word.length];
      for (int i = 0; i < next.length; i++) {
        int from = i + (direction << stage);
        next[i] =
            gates.mux(count[stage], from >= 0 && from < word.length ? word[from] : fill, word[i]);
      }
      word = next;
    }
    int isShort = gates.all(Adders.inverted(Arrays.copyOfRange(count, stages, count.length)));
    return Arrays.stream(word).map(bit -> gates.mux(isShort, bit, fill)).toArray();
  }

  private int[] signExtended(int net, int[] word) {
    return word(net, i -> word[Math.min(i, word.length - 1)]);
  }

  /** A signed number as the unsigned one that has its place in the order. */
  private static int[] biased(int[] word) {
    int[] moved = word.clone();
    moved[word.length - 1] ^= 1;
    return moved;
  }

  private int[] word(int net, IntUnaryOperator bits) {
    int[] word = new int[flat.width(net)];
    Arrays.setAll(word, bits);
    return word;
  }
}

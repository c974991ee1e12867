package lidc.verilog.proof;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Ram;

/**
 * Steps a netlist in three-valued logic. A bit that comes out known has that value whatever the
 * unknown ones are, so one run stands for all of them. A signal is a {@code long} with its bits in
 * the low half, and in the high half those that are unknown.
 */
final class Machine {
  static final int INTACT = -1;
  private static final int HALF = Integer.SIZE;

  private final FlatNetlist netlist;
  private final int inverted;
  private final long[] signals;
  private final int[] registers;
  private final int[] logic;
  private final int[] lateLogic;
  private final int[] firstWords;
  private boolean inReset;

  /**
   * A machine in which one net, unless that is {@link #INTACT}, has all its bits inverted.
   *
   * @param lateInputs those that may change between {@link #settle} and {@link #settleAgain}
   */
  Machine(FlatNetlist netlist, int inverted, List<Integer> lateInputs) {
    this.netlist = netlist;
    this.inverted = inverted;
    signals = IntStream.range(0, netlist.size()).mapToLong(this::unknownAt).toArray();
    registers = nets(Op::isState);
    logic = nets(op -> !op.isState() && op != Op.INPUT);
    var late = new LinkedHashSet<>(lateInputs);
    late.remove(Cell.NONE);
    for (int net : logic) {
      if (Stream.of(netlist.a(net), netlist.b(net), netlist.c(net)).anyMatch(late::contains)) {
        late.add(net);
      }
    }
    lateLogic = Arrays.stream(logic).filter(late::contains).toArray();
    firstWords = new int[netlist.rams().size() + 1];
    firstWords[0] = registers.length;
    for (int i = 0; i < netlist.rams().size(); i++) {
      firstWords[i + 1] = firstWords[i] + netlist.rams().get(i).words();
    }
  }

  static boolean isKnown(long signal) {
    return signal >>> HALF == 0;
  }

  /** The registers and the words of the RAMs, all unknown. */
  long[] anyState() {
    return LongStream.concat(
            Arrays.stream(registers).mapToLong(this::unknownAt),
            netlist.rams().stream()
                .flatMapToLong(
                    ram -> LongStream.generate(() -> unknown(ram.width())).limit(ram.words())))
        .toArray();
  }

  void setReset(boolean active) {
    inReset = active;
  }

  /** A port without bits has no net, and reads as 0. */
  long get(int net) {
    return net == Cell.NONE ? 0 : signals[net];
  }

  void set(int input, long bits) {
    if (input != Cell.NONE) {
      signals[input] = bits;
    }
  }

  void setUnknown(int input) {
    if (input != Cell.NONE) {
      signals[input] = unknownAt(input);
    }
  }

  void settle(long[] state) {
    for (int i = 0; i < registers.length; i++) {
      drive(registers[i], state[i]);
    }
    for (int net : logic) {
      drive(net, compute(net, state));
    }
  }

  void settleAgain(long[] state) {
    for (int net : lateLogic) {
      drive(net, compute(net, state));
    }
  }

  /** The state after a clock edge, from the one that has settled. */
  long[] next(long[] state) {
    long[] next = state.clone();
    for (int i = 0; i < registers.length; i++) {
      int net = registers[i];
      long loaded = netlist.op(net) == Op.REGISTER ? get(netlist.a(net)) : read(net, state);
      boolean resets = inReset && netlist.c(net) != Cell.NONE;
      next[i] = resets ? get(netlist.c(net)) : choose(get(netlist.b(net)), loaded, state[i]);
    }
    for (int i = 0; i < netlist.rams().size(); i++) {
      Ram ram = netlist.rams().get(i);
      long address = get(ram.writeAddress());
      for (int word = 0; word < ram.words(); word++) {
        int place = firstWords[i] + word;
        long named = isKnown(address) ? (address == word ? 1 : 0) : unknown(1);
        next[place] = choose(and(named, get(ram.writeEnable())), get(ram.writeData()), next[place]);
      }
    }
    return next;
  }

  private void drive(int net, long signal) {
    signals[net] = net == inverted ? not(signal, netlist.width(net)) : signal;
  }

  private long compute(int net, long[] state) {
    long a = get(netlist.a(net));
    long b = get(netlist.b(net));
    int width = netlist.width(net);
    return switch (netlist.op(net)) {
      case RESET -> inReset ? 1 : 0;
      case READ -> read(net, state);
      case NOT -> not(a, width);
      case AND -> and(a, b);
      case OR -> not(and(not(a, width), not(b, width)), width);
      case XOR -> signal(a ^ b, (a | b) >>> HALF);
      case MUX -> choose(a, b, get(netlist.c(net)));
      case SLICE, CONCAT, ZEXT, SEXT ->
          signal(evaluate(net, ones(a), ones(b)), evaluate(net, a >>> HALF, b >>> HALF));
      default -> isKnown(a | b) ? evaluate(net, a, b) : unknown(width);
    };
  }

  private long evaluate(int net, long a, long b) {
    return netlist
        .op(net)
        .evaluate(
            netlist.width(net),
            netlist.value(net),
            a,
            widthOf(netlist.a(net)),
            b,
            widthOf(netlist.b(net)),
            0);
  }

  private long read(int net, long[] state) {
    long address = get(netlist.a(net));
    int ram = (int) netlist.value(net);
    return isKnown(address) ? state[firstWords[ram] + (int) address] : unknownAt(net);
  }

  private static long choose(long condition, long ifTrue, long ifFalse) {
    if (isKnown(condition)) {
      return condition == 1 ? ifTrue : ifFalse;
    }
    return signal(ifTrue, ones(ifTrue ^ ifFalse) | (ifTrue | ifFalse) >>> HALF);
  }

  private static long and(long a, long b) {
    long possible = (ones(a) | a >>> HALF) & (ones(b) | b >>> HALF);
    return signal(a & b, possible & ~(a & b));
  }

  private static long not(long a, int width) {
    return signal(a ^ Op.mask(width), a >>> HALF);
  }

  private static long ones(long signal) {
    return signal & Op.mask(HALF);
  }

  private static long signal(long bits, long unknown) {
    return (ones(bits) & ~unknown) | unknown << HALF;
  }

  private static long unknown(int width) {
    if (width > HALF) {
      throw new IllegalArgumentException("a wire of " + width + " bits is too wide for a proof");
    }
    return Op.mask(width) << HALF;
  }

  private long unknownAt(int net) {
    return unknown(netlist.width(net));
  }

  private int widthOf(int net) {
    return net == Cell.NONE ? 0 : netlist.width(net);
  }

  private int[] nets(Predicate<Op> wanted) {
    return IntStream.range(0, netlist.size()).filter(net -> wanted.test(netlist.op(net))).toArray();
  }
}

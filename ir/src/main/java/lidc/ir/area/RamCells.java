package lidc.ir.area;

import static lidc.ir.area.Gates.FALSE;
import static lidc.ir.area.Gates.TRUE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import lidc.ir.area.Gates.Kind;
import lidc.ir.netlist.Ram;
import lidc.ir.target.Cells;
import lidc.ir.target.Target;

/** One RAM as block RAM, distributed RAM, flip-flops or, if nothing writes it, logic. */
final class RamCells {
  private static final int MOST_BITS_IN_LOGIC = 1 << 20;

  /** A cell that holds some columns of the bank with that number, of {@code words} words. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Store(int signal, int words, int bank, int[] columns) {}

  private final Gates gates;
  private final Cells cells;
  private final List<Cells.Shape> lutRams;
  private final Constants constants;
  private final Ram ram;
  private final int index;
  private final int[] columns;
  private final List<Store> stores = new ArrayList<>();
  private final int[][] flipFlops;

  RamCells(Gates gates, Target target, Constants constants, Ram ram, int index) {
    this.gates = gates;
    cells = target.cells();
    lutRams = target.hasDistributedRam() ? cells.lutRams() : List.of();
    this.constants = constants;
    this.ram = ram;
    this.index = index;

    columns = IntStream.range(0, ram.width()).filter(b -> constants.column(index, b) < 0).toArray();
    flipFlops = new int[ram.width()][0];
  }

  int[] read(int[] address) {
    if (ram.isWritten()
        && ram.hint() != Ram.Hint.FLIP_FLOPS
        && !lutRams.isEmpty()
        && bits() >= cells.leastLutRamBits()) {
      return readCells(Kind.LUT_RAM, lutRams, address, TRUE);
    }
    int[] word = constantBits();
    for (int bit : columns) {
      word[bit] = ram.isWritten() ? gates.choose(address, flipFlopsOf(bit)) : lookUp(address, bit);
      if (Gates.isConstant(word[bit])) {
        word[bit] = hidden(bit, word[bit]);
      }
    }
    return word;
  }

  /** Whether a registered read goes to block RAM, which has the register inside. */
  boolean takesBlocks() {
    long least = ram.isWritten() ? cells.leastBlockRamBits() : cells.leastBlockRomBits();
    return bits() >= MOST_BITS_IN_LOGIC || bits() >= least * count(best(cells.blockRams()));
  }

  int[] readBlocks(int[] address, int enable) {
    return readCells(Kind.BLOCK_RAM, cells.blockRams(), address, enable);
  }

  /** Connects the write port, after all reads, and notes the columns that never change. */
  void write(IntFunction<int[]> words) {
    if (!ram.isWritten()) {
      Arrays.stream(columns).forEach(bit -> fixIfAlways(bit, initial(0, bit)));
      return;
    }
    int enable = words.apply(ram.writeEnable())[0];
    int[] address = words.apply(ram.writeAddress());
    int[] data = words.apply(ram.writeData());
    for (Store store : stores) {
      gates.buildFor(gates.owner(Gates.node(store.signal())));
      int low = lowBits(store.words());
      int[] matches = new int[address.length - low];
      Arrays.setAll(matches, i -> address[low + i] ^ Gates.not(Gates.bit(store.bank(), i)));
      int[] written = Arrays.stream(store.columns()).map(bit -> data[bit]).toArray();
      gates.connect(
          store.signal(),
          gates.pins(written),
          gates.and(enable, gates.all(matches)),
          gates.pins(Arrays.copyOf(address, low)));
    }
    for (int bit : columns) {
      if (Gates.isConstant(data[bit])) {
        fixIfAlways(bit, data[bit]);
      }
    }
  }

  private int[] readCells(Kind kind, List<Cells.Shape> shapes, int[] address, int enable) {
    Cells.Shape shape = best(shapes);
    int low = lowBits(shape.words());
    int pins = gates.pins(gates.pins(Arrays.copyOf(address, low)), enable);
    int[] select = Arrays.copyOfRange(address, low, address.length);
    for (int i = 0; i < select.length && kind == Kind.BLOCK_RAM; i++) {
      select[i] = gates.shared(Kind.FLIP_FLOP, select[i], enable, FALSE);
    }
    int[] word = constantBits();
    for (int first = 0; first < columns.length; first += shape.bits()) {
      int[] held =
          Arrays.copyOfRange(columns, first, Math.min(columns.length, first + shape.bits()));
      int[] banks = new int[1 << select.length];
      for (int bank = 0; bank < banks.length; bank++) {
        banks[bank] = gates.fresh(kind);
        stores.add(new Store(banks[bank], shape.words(), bank, held));
      }
      for (int bit : held) {
        int[] outputs = new int[banks.length];
        Arrays.setAll(outputs, i -> gates.connect(gates.fresh(Kind.WIRE), banks[i], pins, FALSE));
        word[bit] = gates.choose(select, outputs);
      }
    }
    return word;
  }

  /** A constant column shows only in the next pass, when all products have their size. */
  private int hidden(int bit, int constant) {
    return isAlways(bit, constant) ? gates.fresh(Kind.WIRE) : constant;
  }

  /** The shape that takes the fewest cells, and of those the fewest banks. */
  private Cells.Shape best(List<Cells.Shape> shapes) {
    return Collections.min(
        shapes, Comparator.comparingLong(this::count).thenComparing(shape -> -shape.words()));
  }

  private long count(Cells.Shape shape) {
    return shape.cells(ram.words(), columns.length);
  }

  /** One column of a ROM: a LUT for each run of words, and multiplexers between them. */
  private int lookUp(int[] address, int bit) {
    int[] contents = contentsOf(bit);
    int[] variable = Arrays.stream(address).filter(signal -> !Gates.isConstant(signal)).toArray();
    if (variable.length < cells.lutInputs() - 1) {
      return gates.choose(address, contents);
    }
    int low = Math.min(address.length, cells.lutInputs());
    int pins = gates.pins(Arrays.copyOf(address, low));
    int[] level = new int[contents.length >> low];
    for (int i = 0; i < level.length; i++) {
      int[] run = Arrays.copyOfRange(contents, i << low, (i + 1) << low);
      boolean isConstant = Arrays.stream(run).allMatch(value -> value == run[0]);
      level[i] = isConstant ? run[0] : gates.shared(Kind.TABLE, pins, gates.pins(run), FALSE);
    }
    int free = Math.min(address.length, low + cells.freeMuxLevels());
    for (int select : Arrays.copyOfRange(address, low, free)) {
      int[] lower = level;
      level = new int[lower.length / 2];
      Arrays.setAll(
          level,
          i ->
              lower[2 * i] == lower[2 * i + 1]
                  ? lower[2 * i]
                  : gates.shared(Kind.WIRE, select, lower[2 * i], lower[2 * i + 1]));
    }
    return gates.choose(Arrays.copyOfRange(address, free, address.length), level);
  }

  private int[] flipFlopsOf(int bit) {
    if (flipFlops[bit].length == 0) {
      flipFlops[bit] = new int[ram.words()];
      for (int word = 0; word < ram.words(); word++) {
        flipFlops[bit][word] = gates.fresh(Kind.FLIP_FLOP);
        stores.add(new Store(flipFlops[bit][word], 1, word, new int[] {bit}));
      }
    }
    return flipFlops[bit];
  }

  private int[] contentsOf(int bit) {
    return IntStream.range(0, ram.words()).map(word -> initial(word, bit)).toArray();
  }

  private int initial(int word, int bit) {
    return word < ram.contents().size() ? Gates.bit(ram.contents().get(word), bit) : FALSE;
  }

  private void fixIfAlways(int bit, int constant) {
    if (isAlways(bit, constant)) {
      constants.fixColumn(index, bit, constant);
    }
  }

  /** Whether nothing but the constant is in that column at power-up. */
  private boolean isAlways(int bit, int constant) {
    int distinct = Math.min(ram.words(), ram.contents().size() + 1);
    return (ram.isWritten() && !ram.initialised())
        || IntStream.range(0, distinct).allMatch(word -> initial(word, bit) == constant);
  }

  private int[] constantBits() {
    return IntStream.range(0, ram.width()).map(bit -> constants.column(index, bit)).toArray();
  }

  private int lowBits(int words) {
    return Math.min(ram.addressWidth(), Integer.numberOfTrailingZeros(words));
  }

  private long bits() {
    return (long) ram.words() * columns.length;
  }
}

package lidc.sim.netlist;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.format.Printout;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Port;
import lidc.ir.netlist.PrintCell;
import lidc.ir.netlist.Ram;
import lidc.ir.netlist.StateWord;
import org.jspecify.annotations.Nullable;

/**
 * Runs a netlist cycle by cycle: set the inputs, look at the outputs, make a clock edge. Wires are
 * named by their nets in the flat netlist. A partition of the logic runs only when something that
 * it reads has changed. All registers, and the RAMs that have no contents, power up random.
 */
public final class Simulator {
  private final FlatNetlist netlist;
  private final Logic logic;
  private final Layout layout;
  private final Influence influence;
  private final Partitions partitions;
  private final long[] state;
  private final Bank[] banks;
  private final int[] slotsOfNets;
  private final long[] inputMasks;
  private final int[] resetNets;
  private final int[] resetRegisters;
  private final Map<String, Integer> netsByName = new HashMap<>();
  private final List<PrintCell> printCells;
  private final Assertions assertions;
  private final Printout printout = new Printout();
  private long[] busy;
  private @Nullable Activity activity;
  private boolean printed;
  private boolean inReset;
  private boolean settled;
  private int lastChanges;

  /** Every net's value, computed only when a net without a slot is asked for. */
  private long[] allValues = new long[0];

  private boolean allValuesCurrent;

  /** Compiles a design, and watches what can affect any of its outputs. */
  public Simulator(FlatNetlist netlist, long seed) {
    this(netlist, seed, netlist.outputs().stream().map(Port::wire).toList());
  }

  /** Compiles a design, and watches what can affect {@code observed}; see {@link #progressed}. */
  public Simulator(FlatNetlist netlist, long seed, List<Integer> observed) {
    this.netlist = netlist;
    logic = new Logic(netlist);
    partitions = new Partitions(logic);
    layout = new Layout(logic, partitions);
    printCells = PrintCell.allIn(netlist);
    assertions = new Assertions(netlist);
    influence =
        new Influence(
            logic,
            Stream.concat(observed.stream(), printCells.stream().map(PrintCell::enable)).toList());
    state = layout.newState();
    banks = new Bank[layout.banks()];
    busy = new long[banks.length];
    activity = new Activity(banks.length);
    compile();
    slotsOfNets = new int[netlist.size()];
    inputMasks = new long[netlist.size()];
    Arrays.setAll(slotsOfNets, net -> layout.slot(logic.source(net)));
    Arrays.setAll(inputMasks, net -> logic.isInput(net) ? Op.mask(netlist.width(net)) : 0);
    resetNets = nets(net -> netlist.op(net) == Op.RESET);
    resetRegisters = nets(net -> netlist.op(net) == Op.REGISTER && netlist.c(net) != Cell.NONE);
    powerUp(new SplittableRandom(seed));
  }

  private void compile() {
    var compiler = new BankCompiler(logic, partitions, layout, influence::isWatched, busy);
    Arrays.setAll(banks, bank -> compiler.load(bank, state));
  }

  public FlatNetlist netlist() {
    return netlist;
  }

  /** The net of a port or named wire, by its hierarchical name, such as {@code fifo.count}. */
  public int net(String path) {
    if (netsByName.isEmpty()) {
      for (FlatNetlist.Scope scope : netlist.scopes()) {
        for (Port wire : NamedWires.of(scope)) {
          netsByName.putIfAbsent(scope.path() + wire.name(), wire.wire());
        }
      }
    }
    Integer net = netsByName.get(path);
    if (net == null) {
      throw new IllegalArgumentException("no wire is named " + path);
    }
    return net;
  }

  /** Sets an input port to the low bits of {@code value}, and says whether that changed it. */
  public boolean poke(int net, long value) {
    if (inputMasks[net] == 0) {
      throw new IllegalArgumentException("net " + net + " is no input");
    }
    int slot = slotsOfNets[net];
    long difference = (state[slot] ^ value) & inputMasks[net];
    if (difference == 0) {
      return false;
    }
    state[slot] ^= difference;
    Bank.wake(difference, state, layout.table(net));
    settled = false;
    return true;
  }

  public void setReset(boolean active) {
    inReset = active;
    for (int net : resetNets) {
      poke(net, active ? 1 : 0);
    }
  }

  public boolean inReset() {
    return inReset;
  }

  /** Brings all logic up to date. {@link #peek} and {@link #clock} do so themselves. */
  public void settle() {
    if (!settled) {
      evaluate();
    }
  }

  private void evaluate() {
    for (int bank = 0; bank < banks.length; bank++) {
      if ((state[bank] | busy[bank]) != 0) {
        banks[bank].evaluate();
        if (activity != null) {
          activity.count(bank, state[bank]);
        }
        state[bank] = 0;
      }
    }
    if (activity != null && activity.endPass()) {
      Optional<long[]> found = activity.busyPartitions();
      activity = null;
      if (found.isPresent()) {
        busy = found.get();
        compile();
      }
    }
    settled = true;
    allValuesCurrent = false;
  }

  /** A net's value. Ports and registers are quick; others may cost one pass over the design. */
  public long peek(int net) {
    settle();
    int slot = slotsOfNets[net];
    return slot == Layout.NO_SLOT ? compute(net) : state[slot];
  }

  private long compute(int net) {
    int node = logic.source(net);
    return logic.isConstant(node) ? logic.constant(node) : allValues()[net];
  }

  public long peek(String path) {
    return peek(net(path));
  }

  public long peek(StateWord word) {
    return state[slotOf(word)];
  }

  /** Gives these words of the state these values, as if the design had powered up with them. */
  public void setState(List<StateWord> words, long[] values) {
    for (int i = 0; i < values.length; i++) {
      state[slotOf(words.get(i))] = values[i];
    }
    raiseAll(0);
    settled = false;
  }

  private int slotOf(StateWord word) {
    return word.isInRam()
        ? layout.contents(logic.ramNode(word.ram())) + word.address()
        : layout.slot(word.net());
  }

  /** Makes a rising clock edge, and says whether it changed any register or RAM. */
  public boolean clock() {
    settle();
    if (!inReset && !assertions.isEmpty()) {
      assertions.check(this);
    }
    printed = !printCells.isEmpty() && print();
    if (inReset) {
      // Compiled code knows nothing of reset values, which spares it a choice for each register.
      for (int net : resetRegisters) {
        state[layout.slot(net) + 1] = netlist.value(netlist.c(net));
      }
      raiseAll(layout.pending(0));
      raiseAll(0);
    }
    int changes = 0;
    for (int bank = 0; bank < banks.length; bank++) {
      int word = layout.pending(bank);
      if ((state[word] | busy[bank]) != 0) {
        changes |= banks[bank].commit();
        state[word] = 0;
      }
    }
    settled = false;
    lastChanges = changes;
    return (changes & Bank.CHANGED) != 0;
  }

  /**
   * Whether the last edge printed, or changed state that can affect the observed nets and is not
   * free-running. If it did not, and there is no free-running state, only an input can change those
   * nets again.
   */
  public boolean progressed() {
    return printed || (lastChanges & Bank.WATCHED_CHANGED) != 0;
  }

  /** Whether the observed nets depend on state that no input port can affect. */
  public boolean hasFreeRunningState() {
    return influence.hasFreeRunningState();
  }

  /** If it has, an edge after one has failed is a {@code CheckFailedException}. */
  public boolean hasAssertions() {
    return !assertions.isEmpty();
  }

  /** What the print cells have printed since this was last asked. */
  public String takePrinted() {
    return printout.take();
  }

  /** Runs the print cells that are enabled, and says whether there were any. */
  private boolean print() {
    boolean any = false;
    for (PrintCell cell : printCells) {
      if (peek(cell.enable()) != 0) {
        printout.print(cell.formats(), peek(cell.index()), peek(cell.word()));
        any = true;
      }
    }
    return any;
  }

  private void powerUp(SplittableRandom random) {
    for (int net : nets(logic::isState)) {
      state[layout.slot(net)] = random.nextLong() & Op.mask(netlist.width(net));
    }
    for (int node = logic.ramNode(0); node < logic.size(); node++) {
      Ram ram = logic.ram(node);
      int first = layout.contents(node);
      for (int i = 0; i < ram.contents().size(); i++) {
        state[first + i] = ram.contents().get(i);
      }
      for (int i = 0; ram.isWritten() && !ram.initialised() && i < ram.words(); i++) {
        state[first + i] = random.nextLong() & Op.mask(ram.width());
      }
    }
    raiseAll(0);
  }

  private void raiseAll(int firstWord) {
    for (int partition = 0; partition < partitions.count(); partition++) {
      state[firstWord + partition / Bank.SIZE] |= Bank.bit(partition);
    }
  }

  private long[] allValues() {
    if (allValues.length == 0) {
      allValues = new long[netlist.size()];
    }
    for (int net = 0; !allValuesCurrent && net < allValues.length; net++) {
      if (layout.slot(net) != Layout.NO_SLOT) {
        allValues[net] = state[layout.slot(net)];
      } else if (netlist.op(net) == Op.READ) {
        int first = layout.contents(logic.operand(net, 2));
        allValues[net] = state[first + (int) allValues[netlist.a(net)]];
      } else {
        allValues[net] = logic.evaluate(net, allValues);
      }
    }
    allValuesCurrent = true;
    return allValues;
  }

  private int[] nets(IntPredicate wanted) {
    return IntStream.range(0, netlist.size()).filter(wanted).toArray();
  }
}

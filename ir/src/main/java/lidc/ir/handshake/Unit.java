package lidc.ir.handshake;

import static java.util.Collections.nCopies;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;

/**
 * What a node does. Units are equal by content, and equal units are one Verilog module. Each is
 * patient: what it emits depends on the tokens that it takes, never on when they come. A channel of
 * width 0 carries tokens without data.
 */
public sealed interface Unit {
  List<Integer> inputWidths();

  List<Integer> outputWidths();

  /** The fewest cycles from taking the inputs to offering an output. */
  default int latency(int output) {
    return 0;
  }

  /** The cycles from its start until it takes an input. */
  default int offset(int input) {
    return 0;
  }

  /** The tokens that it holds after reset, and between calls. */
  default int initialTokens() {
    return 0;
  }

  /**
   * Starts a call: emits a trigger, then each argument.
   *
   * @param overlaps whether it takes the next call before the last has ended
   */
  record Entry(List<Integer> arguments, boolean overlaps) implements Unit {
    @Override
    public List<Integer> inputWidths() {
      return List.of();
    }

    @Override
    public List<Integer> outputWidths() {
      return tokenThen(arguments);
    }
  }

  /** Ends a call: takes the token that says all work is done, then each result. */
  record Exit(List<Integer> results) implements Unit {
    @Override
    public List<Integer> inputWidths() {
      return tokenThen(results);
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of();
    }
  }

  /**
   * Runs the shared function with that scope number. Takes an order token, which keeps its other
   * calls away, and the arguments; emits the result and an order token when the function is done.
   */
  record Call(int function, List<Integer> arguments, int result) implements Unit {
    /** How many results, and how many tokens, can wait to leave. */
    public static final int SLOTS = 2;

    @Override
    public List<Integer> inputWidths() {
      return tokenThen(arguments);
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(result, 0);
    }

    @Override
    public int latency(int output) {
      return 2;
    }
  }

  /**
   * An instance of an external block. Takes a token and the arguments at most once in {@code
   * interval} cycles, and emits the result after {@code cycles}, with {@code slots} under way.
   *
   * @param isExact whether the block always keeps that timing
   */
  record Extern(
      String block,
      List<Integer> arguments,
      int result,
      int cycles,
      int interval,
      int slots,
      boolean isExact)
      implements Unit {
    @Override
    public List<Integer> inputWidths() {
      return tokenThen(arguments);
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(result);
    }

    @Override
    public int latency(int output) {
      return cycles;
    }

    @Override
    public String mnemonic() {
      return "call";
    }
  }

  /** Always offers the same value. Its one consumer must also wait for something else. */
  record Source(int width, long bits) implements Unit {
    @Override
    public List<Integer> inputWidths() {
      return List.of();
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(width);
    }
  }

  /** Takes every token. */
  record Sink(int width) implements Unit {
    @Override
    public List<Integer> inputWidths() {
      return List.of(width);
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of();
    }
  }

  /** Gives a token to each consumer as soon as that one is ready, and then takes the next. */
  record Fork(int width, int ways) implements Unit {
    @Override
    public List<Integer> inputWidths() {
      return List.of(width);
    }

    @Override
    public List<Integer> outputWidths() {
      return nCopies(ways, width);
    }
  }

  /** Waits for all inputs, and emits the low {@code width} bits of the first. */
  record Join(List<Integer> inputWidths, int width) implements Unit {
    @Override
    public List<Integer> outputWidths() {
      return List.of(width);
    }
  }

  /** Computes a pure operation in {@code stages} register stages. */
  record Operator(Computation computation, int stages, Intake intake) implements Unit {
    @Override
    public List<Integer> inputWidths() {
      return computation.inputWidths();
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(computation.result().width());
    }

    @Override
    public int latency(int output) {
      return stages;
    }
  }

  /**
   * Computes on the operator of its {@code pool}, which serves {@code clients} units. Like a load,
   * it asks only when one of its {@code slots} is free for the result, so it never blocks the
   * others.
   *
   * @param stages those of the pool's operator
   * @param registersOperands whether a further stage stands between the multiplexer and that
   */
  record Shared(
      Computation computation,
      int pool,
      int clients,
      int stages,
      boolean registersOperands,
      int slots)
      implements Unit {
    /**
     * What an operator must compute to serve an operation: no constants, and a sum for a
     * difference.
     */
    public static Computation general(Computation own) {
      Opcode opcode = own.opcode() == Opcode.FSUB ? Opcode.FADD : own.opcode();
      return Computation.of(
          opcode,
          own.result(),
          own.operands().stream().map(Computation.Operand::type).toArray(Type[]::new));
    }

    public Shared withSlots(int count) {
      return new Shared(computation, pool, clients, stages, registersOperands, count);
    }

    @Override
    public List<Integer> inputWidths() {
      return computation.inputWidths();
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(computation.result().width());
    }

    @Override
    public int latency(int output) {
      return stages + (registersOperands ? 1 : 0);
    }

    @Override
    public String mnemonic() {
      return computation.opcode().mnemonic();
    }
  }

  /** A wait of exactly that many cycles in a static loop, with {@code slots} tokens under way. */
  record Line(int width, int cycles, int slots) implements Unit {
    @Override
    public List<Integer> inputWidths() {
      return List.of(width);
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(width);
    }

    @Override
    public int latency(int output) {
      return cycles;
    }
  }

  /**
   * An operator whose datapath has a {@link Fold}. It takes operands at most once in {@code
   * interval} cycles, and emits the result after {@code cycles}, with {@code slots} under way.
   */
  record Folded(Computation computation, int rows, int interval, int cycles, int slots)
      implements Unit {
    public static Folded of(Computation computation, Fold fold, int slots) {
      return new Folded(computation, fold.rows(), fold.interval(), fold.latency(), slots);
    }

    public Fold fold() {
      return new Fold(rows, interval, cycles);
    }

    /** The cycles from one intake to the next that it can keep up. */
    public int pace() {
      return Math.max(interval, cycles / slots + 1);
    }

    @Override
    public List<Integer> inputWidths() {
      return computation.inputWidths();
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(computation.result().width());
    }

    @Override
    public int latency(int output) {
      return cycles;
    }

    @Override
    public String mnemonic() {
      return computation.opcode().mnemonic();
    }
  }

  /**
   * Pure operations on a fixed schedule, in one shell. It starts with the inputs whose offset is 0,
   * and takes each other one that many cycles later. All results come after {@code cycles}. It
   * freezes as a whole while a later input is missing or a result is not taken. While it holds a
   * token, the next starts only at a multiple of {@code interval}.
   *
   * @param steps each after those whose values it takes
   * @param results the value of each output, numbered as in {@link IslandStep}
   */
  record Island(
      List<Integer> inputWidths,
      List<Integer> offsets,
      List<IslandStep> steps,
      List<Integer> results,
      int cycles,
      int interval)
      implements Unit {
    @Override
    public List<Integer> outputWidths() {
      return results.stream()
          .map(value -> steps.get(value - inputWidths.size()).computation().result().width())
          .toList();
    }

    @Override
    public int latency(int output) {
      return cycles;
    }

    @Override
    public int offset(int input) {
      return offsets.get(input);
    }

    /** How many intervals it takes to cover the first {@code count} cycles. */
    public int rounds(int count) {
      return (count + interval - 1) / interval;
    }

    /**
     * Whether a token that waits for an input has let all earlier ones out. If not, the input may
     * need a result that is frozen inside.
     */
    public boolean cannotDeadlock() {
      return offsets.stream().allMatch(offset -> offset == 0 || cycles - offset <= interval);
    }

    /** Whether each value is there before it is used. */
    public boolean isWellFormed() {
      var ends = new ArrayList<>(offsets);
      for (IslandStep step : steps) {
        if (step.operands().size() != step.computation().inputWidths().size()
            || step.operands().stream()
                .anyMatch(value -> value >= ends.size() || ends.get(value) > step.cycle())) {
          return false;
        }
        ends.add(step.end());
      }
      return interval > 0
          && offsets.size() == inputWidths.size()
          && offsets.contains(0)
          && offsets.stream().allMatch(offset -> offset < cycles)
          && results.stream()
              .allMatch(
                  value ->
                      value >= offsets.size() && value < ends.size() && ends.get(value) <= cycles);
    }

    /** The offsets of the later inputs, each once and in order. */
    public List<Integer> laterOffsets() {
      return offsets.stream().filter(offset -> offset > 0).distinct().sorted().toList();
    }

    public int operators() {
      return (int) steps.stream().map(IslandStep::operator).distinct().count();
    }

    public long[] apply(long[] inputs) {
      long[] values = Arrays.copyOf(inputs, inputs.length + steps.size());
      int next = inputs.length;
      for (IslandStep step : steps) {
        values[next++] =
            step.computation()
                .apply(step.operands().stream().mapToLong(value -> values[value]).toArray());
      }
      return results.stream().mapToLong(value -> values[value]).toArray();
    }
  }

  /** When a pipelined operator takes new operands. */
  enum Intake {
    /** In every cycle; its ready then follows its consumer's. */
    EVERY_CYCLE,
    /** Only while its first stage is empty: every second cycle, but with a registered ready. */
    WHEN_EMPTY
  }

  /** Takes a condition and a value, and drops the value unless the condition is {@code opensOn}. */
  sealed interface Filter extends Unit {
    int width();

    boolean opensOn();

    @Override
    default List<Integer> inputWidths() {
      return List.of(1, width());
    }

    @Override
    default List<Integer> outputWidths() {
      return List.of(width());
    }
  }

  /** The filter into an arm, or into a loop's next iteration. */
  record Gate(int width, boolean opensOn) implements Filter {}

  /** The filter at a loop's exit, which passes the value of the last iteration alone. */
  record Leave(int width, boolean opensOn) implements Filter {}

  /** Takes a condition on its first input, and then only the input that it names. */
  sealed interface Chooser extends Unit {
    /** The input to take beside the condition; 0 if there is none. */
    int chosenInput(boolean condition);
  }

  /** Ends a conditional: takes a condition, then the value of the true arm or of the false arm. */
  record Merge(int width) implements Chooser {
    @Override
    public int chosenInput(boolean condition) {
      return condition ? 1 : 2;
    }

    @Override
    public List<Integer> inputWidths() {
      return List.of(1, width, width);
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(width);
    }
  }

  /**
   * Heads a loop: takes the last iteration's condition, then the next value if that is {@code
   * repeatsOn}, and else the initial one. Its inputs are the condition, initial and next.
   *
   * @param startsAtZero whether the initial token has no data, which saves the mux's delay
   */
  record Carry(int width, boolean repeatsOn, boolean startsAtZero) implements Chooser {
    public static final int NEXT = 2;

    @Override
    public int chosenInput(boolean condition) {
      return condition == repeatsOn ? NEXT : 1;
    }

    @Override
    public List<Integer> inputWidths() {
      return List.of(1, startsAtZero ? 0 : width, width);
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(width);
    }
  }

  /** A {@link Carry} for a loop invariant, which keeps the value in a register of its own. */
  record Hold(int width, boolean repeatsOn) implements Chooser {
    @Override
    public int chosenInput(boolean condition) {
      return condition == repeatsOn ? 0 : 1;
    }

    @Override
    public List<Integer> inputWidths() {
      return List.of(1, width);
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(width);
    }
  }

  /** A one-slot bypass buffer for a loop's condition, which starts with the token {@code first}. */
  record Prime(boolean first) implements Unit {
    @Override
    public int initialTokens() {
      return 1;
    }

    @Override
    public List<Integer> inputWidths() {
      return List.of(1);
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(1);
    }
  }

  /**
   * Gives each token back that many iterations later: a full queue, whose first words are any. It
   * is not emptied when its loop ends. Without data, its tokens are credits.
   */
  record Delay(int width, int tokens) implements Unit {
    @Override
    public List<Integer> inputWidths() {
      return List.of(width);
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(width);
    }

    @Override
    public int initialTokens() {
      return tokens;
    }

    /**
     * A word for the very next iteration has a relay station, so that a recurrence needs no other.
     */
    @Override
    public int latency(int output) {
      return width > 0 && tokens == 1 ? 1 : 0;
    }
  }

  /** Hands a word from one call to the next, like a {@link Delay}. Reset gives it {@code bits}. */
  record State(int width, long bits) implements Unit {
    @Override
    public List<Integer> inputWidths() {
      return List.of(width);
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(width);
    }

    @Override
    public int initialTokens() {
      return 1;
    }

    @Override
    public int latency(int output) {
      return 1;
    }
  }

  /**
   * Credits as in a {@link Delay}, whose number the run decides. The second input says, for each
   * that is given out, how many must stay behind.
   */
  record Window(int tokens) implements Unit {
    /** The width of a number below that of the tokens. */
    public static int widthFor(int tokens) {
      return Integer.SIZE - Integer.numberOfLeadingZeros(tokens - 1);
    }

    @Override
    public List<Integer> inputWidths() {
      return List.of(0, widthFor(tokens));
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(0);
    }

    @Override
    public int initialTokens() {
      return tokens;
    }
  }

  /** Stores up to {@code slots} tokens in order. */
  record Buffer(int width, Cut cut, int slots) implements Unit {
    @Override
    public List<Integer> inputWidths() {
      return List.of(width);
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(width);
    }

    @Override
    public int latency(int output) {
      return cut == Cut.READY ? 0 : 1;
    }

    /** The usual name of such a buffer. */
    public String kind() {
      return switch (cut) {
        case FORWARD -> "register";
        case READY -> "bypass";
        case BOTH ->
            switch (slots) {
              case 1 -> "half_buffer";
              case 2 -> "relay_station";
              default -> "fifo";
            };
      };
    }
  }

  /** Which signals of a channel a buffer registers. */
  enum Cut {
    /** Valid and data, in one slot that can fill and drain in the same cycle. */
    FORWARD,
    /** Ready alone: a token passes an empty buffer at once. */
    READY,
    /** All. One slot passes a token every second cycle; two make a relay station. */
    BOTH
  }

  /** Holds tokens back for pseudo-random times, to test that no result depends on timing. */
  record Stall(int width, int seed) implements Unit {
    @Override
    public List<Integer> inputWidths() {
      return List.of(width);
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(width);
    }
  }

  /** A unit that uses a memory's port. Its order token leaves one cycle after the port's enable. */
  sealed interface Access extends Unit {
    Memory memory();

    /** How many order tokens can wait to leave. */
    int tokenSlots();
  }

  /**
   * Takes an address and an order token, and emits the word and an order token. It reads only when
   * one of its {@code slots} is free for the word, so it never blocks the port.
   *
   * @param takesTurns whether its token keeps the loop's other reads of the memory out of its cycle
   */
  record Load(Memory memory, int readLatency, int slots, boolean takesTurns) implements Access {
    @Override
    public int tokenSlots() {
      return Math.min(slots, 2);
    }

    @Override
    public List<Integer> inputWidths() {
      return List.of(memory.addressWidth(), 0);
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(memory.width(), 0);
    }

    @Override
    public int latency(int output) {
      return output == 0 ? readLatency : 1;
    }
  }

  /**
   * Takes an address, a word, an order token and any strobes, and emits an order token.
   *
   * @param competes whether it must ask for the port, because no token keeps all writes apart
   */
  record Store(Memory memory, boolean strobed, boolean competes) implements Access {

    @Override
    public int tokenSlots() {
      return 2;
    }

    @Override
    public List<Integer> inputWidths() {
      return strobed
          ? List.of(memory.addressWidth(), memory.width(), 0, memory.strobeWidth())
          : List.of(memory.addressWidth(), memory.width(), 0);
    }

    @Override
    public List<Integer> outputWidths() {
      return List.of(0);
    }

    @Override
    public int latency(int output) {
      return 1;
    }
  }

  /** The unit's name in lower case; an operator's is that of its operation. */
  default String mnemonic() {
    return this instanceof Operator operator
        ? operator.computation().opcode().mnemonic()
        : getClass().getSimpleName().toLowerCase(Locale.ROOT);
  }

  private static List<Integer> tokenThen(List<Integer> widths) {
    return Stream.concat(Stream.of(0), widths.stream()).toList();
  }
}

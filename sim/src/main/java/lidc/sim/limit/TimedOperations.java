package lidc.sim.limit;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.ExternalBlock;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.format.Printout;
import lidc.sim.call.MemoryWords;
import lidc.sim.external.ExternalCalls;

/**
 * Turns each instruction but a shared call into code that computes its value and its earliest time.
 */
final class TimedOperations {
  private final Speeds speeds;
  private final Timeline timeline;
  private final StepCounts counts;
  private final Map<Memory, TimedMemory> memories;
  private final Printout printout;
  private final ExternalCalls externals = new ExternalCalls();
  private final Map<Value, Register> registers = new HashMap<>();

  TimedOperations(
      Speeds speeds,
      Timeline timeline,
      StepCounts counts,
      Map<Memory, TimedMemory> memories,
      Printout printout) {
    this.speeds = speeds;
    this.timeline = timeline;
    this.counts = counts;
    this.memories = memories;
    this.printout = printout;
  }

  Register register(Value value) {
    return registers.computeIfAbsent(
        value,
        unused -> {
          var register = new Register();
          register.bits = value instanceof Constant constant ? constant.bits() : 0;
          return register;
        });
  }

  Register[] registers(List<? extends Value> values) {
    return values.stream().map(this::register).toArray(Register[]::new);
  }

  Runnable translate(Instruction instruction) {
    Register[] operands = registers(instruction.operands());
    return switch (instruction.opcode()) {
      case READ -> read(instruction, operands[0]);
      case WRITE ->
          instruction.memory().kind() == Memory.Kind.CONSOLE
              ? print(instruction.memory(), operands[0], operands[1])
              : write(instruction, operands);
      case SELECT -> select(register(instruction), operands[0], operands[1], operands[2]);
      case CALL -> callBlock(instruction, Arrays.copyOfRange(operands, 1, operands.length));
      default -> compute(instruction, operands);
    };
  }

  private Runnable read(Instruction read, Register index) {
    TimedMemory memory = requireNonNull(memories.get(read.memory()));
    PortTraffic.Site site = memory.reads.site(read.location());
    int line = timeline.lineOf(read.location());
    Register result = register(read);
    return () -> {
      site.count();
      result.set(memory.bits(index.bits), counted(memory.read(index.bits, index.arrival, line)));
    };
  }

  private Runnable write(Instruction write, Register[] operands) {
    TimedMemory memory = requireNonNull(memories.get(write.memory()));
    PortTraffic.Site site = memory.writes.site(write.location());
    Register index = operands[0];
    Register word = operands[1];
    boolean strobed = write.hasStrobes();
    return () -> {
      site.count();
      long strobes = strobed ? operands[2].bits : MemoryWords.ALL_BYTES;
      memory.write(index.bits, word.bits, strobes, counted(word.arrival.and(index.arrival)));
    };
  }

  /** As with operators, the ideal circuit has as many instances as it can use. */
  private Runnable callBlock(Instruction call, Register[] arguments) {
    ExternalBlock block = requireNonNull(call.external());
    int line = timeline.lineOf(call.location());
    Register result = register(call);
    return () -> {
      Arrival all =
          Arrays.stream(arguments).map(each -> each.arrival).reduce(Arrival.AT_START, Arrival::and);
      long[] bits = Arrays.stream(arguments).mapToLong(each -> each.bits).toArray();
      int stages = block.timing().isExact() ? block.timing().latency() : 1;
      Chain ready = all.ready().until(timeline.afterStages(all.ready().time, stages), line);
      result.set(
          externals.call(block, bits, call.location()),
          new Arrival(counts.countAfter(all.step()), ready, ready.orLater(all.sure())));
    };
  }

  private Runnable print(Memory console, Register format, Register word) {
    return () -> {
      printout.print(console.formats(), format.bits, word.bits);
      timeline.await(counted(word.arrival.and(format.arrival)));
    };
  }

  /** A select takes a step, but no time: it could have been a branch, and guessed. */
  private Runnable select(Register result, Register condition, Register ifTrue, Register ifFalse) {
    return () -> {
      Register chosen = condition.bits != 0 ? ifTrue : ifFalse;
      Arrival guessed = chosen.arrival.chosenBy(condition.arrival);
      long step = counts.countAfter(Math.max(guessed.step(), condition.arrival.step()));
      result.set(chosen.bits, new Arrival(step, guessed.ready(), guessed.sure()));
    };
  }

  private Runnable compute(Instruction instruction, Register[] operands) {
    Computation computation = Computation.of(instruction);
    Opcode opcode = instruction.opcode();
    Type type = instruction.type();
    Type from = computation.from();
    Register a = operands[0];
    Register b = operands[operands.length - 1];
    Register result = register(instruction);
    boolean wiring = computation.isWiring();
    if (wiring || stepsCounter(instruction)) {
      return () ->
          result.set(
              Arithmetic.evaluate(opcode, type, from, a.bits, b.bits, 0),
              wiring ? a.arrival : counted(a.arrival));
    }
    int line = timeline.lineOf(instruction.location());
    int stages = speeds.stages(computation);
    List<Integer> delays = stages == 0 ? speeds.delays(computation) : List.of(0);
    int delayOfA = delays.get(0);
    int delayOfB = delays.get(delays.size() - 1);
    return () -> {
      long afterA = after(a.arrival, stages, delayOfA);
      long afterB = after(b.arrival, stages, delayOfB);
      Arrival both = a.arrival.and(b.arrival);
      Chain last = afterA == afterB ? both.ready() : (afterA > afterB ? a : b).arrival.ready();
      Chain ready = last.until(Math.max(afterA, afterB), line);
      result.set(
          Arithmetic.evaluate(opcode, type, from, a.bits, b.bits, 0),
          new Arrival(counts.countAfter(both.step()), ready, ready.orLater(both.sure())));
    };
  }

  private long after(Arrival operand, int stages, int delay) {
    long time = operand.ready().time;
    return stages == 0 ? timeline.afterLogic(time, delay) : timeline.afterStages(time, stages);
  }

  /** Unrolling folds such steps into one, so that they form no chain in time. */
  private static boolean stepsCounter(Instruction instruction) {
    return (instruction.opcode() == Opcode.ADD || instruction.opcode() == Opcode.SUB)
        && instruction.operand(0) instanceof Instruction counter
        && counter.opcode() == Opcode.PHI
        && instruction.operand(1) instanceof Constant;
  }

  private Arrival counted(Arrival operands) {
    return new Arrival(counts.countAfter(operands.step()), operands.ready(), operands.sure());
  }
}

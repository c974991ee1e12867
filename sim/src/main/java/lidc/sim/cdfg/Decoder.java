package lidc.sim.cdfg;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Symbol;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.sim.cdfg.AddressSpace.Layout;

/**
 * Turns a function into steps over the slots of a frame.
 *
 * <p>A phi has a second slot, which each predecessor fills just before it leaves; so the phis of a
 * block act at once. A scalar local whose address only loads and stores use needs no memory.
 */
final class Decoder {
  private final Function function;
  private final ToLongFunction<Symbol> addresses;
  private final ToIntFunction<Memory> memories;
  private final Map<Value, Integer> slots = new LinkedHashMap<>();
  private final Map<Instruction, Integer> arrivals = new HashMap<>();
  private final Map<Block, List<Step>> departures = new HashMap<>();
  private final Set<Value> inSlots = new HashSet<>();
  private final List<Step> steps = new ArrayList<>();
  private int slotCount;

  private Decoder(
      Function function, ToLongFunction<Symbol> addresses, ToIntFunction<Memory> memories) {
    this.function = function;
    this.addresses = addresses;
    this.memories = memories;
  }

  static Routine decode(
      Function function, ToLongFunction<Symbol> addresses, ToIntFunction<Memory> memories) {
    return new Decoder(function, addresses, memories).routine();
  }

  private Routine routine() {
    function.parameters().forEach(this::slot);
    findLocalsInSlots();
    function.blocks().forEach(block -> block.phis().forEach(this::planMoves));
    var starts = new HashMap<Block, Integer>();
    for (Block block : function.blocks()) {
      int start = steps.size();
      starts.put(block, start);
      block.instructions().forEach(this::decode);
      steps.get(steps.size() - 1).result = steps.size() - start;
    }
    for (Step step : steps) {
      if (step.kind == Step.Kind.JUMP || step.kind == Step.Kind.BRANCH) {
        List<Block> targets = step.source.blocks();
        step.b = requireNonNull(starts.get(targets.get(0)));
        step.c = requireNonNull(starts.get(targets.get(targets.size() - 1)));
      }
    }
    var locals = new ArrayList<Routine.Local>();
    long stackBytes = (long) Long.BYTES * slotCount;
    for (Variable local : function.locals()) {
      var address = new Address(local);
      if (slots.containsKey(address) && !inSlots.contains(address)) {
        locals.add(new Routine.Local(local, Layout.of(local.name(), local.shape()), slot(address)));
        stackBytes += local.shape().bytes();
      }
    }
    return new Routine(function, steps.toArray(Step[]::new), blankFrame(), locals, stackBytes);
  }

  private void findLocalsInSlots() {
    for (Variable local : function.locals()) {
      if (local.shape().form() == Shape.Form.SINGLE) {
        inSlots.add(new Address(local));
      }
    }
    for (Instruction user : function.instructions()) {
      for (int i = 0; i < user.operands().size(); i++) {
        if (user.operand(i) instanceof Address address
            && address.symbol() instanceof Variable variable
            && (i > 0 || !accesses(user, variable.shape().element()))) {
          inSlots.remove(address);
        }
      }
    }
  }

  private static boolean accesses(Instruction user, Type type) {
    return switch (user.opcode()) {
      case LOAD -> user.type().equals(type);
      case STORE -> user.operand(1).type().equals(type);
      default -> false;
    };
  }

  private void planMoves(Instruction phi) {
    int arrival = slotCount++;
    arrivals.put(phi, arrival);
    for (int i = 0; i < phi.operands().size(); i++) {
      departures
          .computeIfAbsent(phi.blocks().get(i), unused -> new ArrayList<>())
          .add(move(phi, arrival, slot(phi.operand(i))));
    }
  }

  private void decode(Instruction instruction) {
    Opcode opcode = instruction.opcode();
    if (opcode.isTerminator()) {
      steps.addAll(departures.getOrDefault(instruction.block(), List.of()));
    }
    if (opcode == Opcode.PHI) {
      steps.add(move(instruction, slot(instruction), requireNonNull(arrivals.get(instruction))));
    } else if (opcode == Opcode.LOAD && inSlots.contains(instruction.operand(0))) {
      steps.add(move(instruction, slot(instruction), slot(instruction.operand(0))));
    } else if (opcode == Opcode.STORE && inSlots.contains(instruction.operand(0))) {
      steps.add(move(instruction, slot(instruction.operand(0)), slot(instruction.operand(1))));
    } else {
      steps.add(operation(instruction));
    }
  }

  private Step operation(Instruction instruction) {
    var step = new Step(kindOf(instruction), instruction);
    int[] operands = new int[instruction.operands().size()];
    Arrays.setAll(operands, i -> slot(instruction.operand(i)));
    step.result = instruction.type().isVoid() ? -1 : slot(instruction);
    step.a = operands.length > 0 ? operands[0] : 0;
    step.b = operands.length > 1 ? operands[1] : step.a;
    step.c = operands.length > 2 ? operands[2] : step.a;
    switch (step.kind) {
      case CALL -> step.list = Arrays.copyOfRange(operands, 1, operands.length);
      case RETURN -> step.list = operands;
      case READ, WRITE -> {
        step.c = memories.applyAsInt(instruction.memory());
        step.list = instruction.hasStrobes() ? new int[] {operands[2]} : step.list;
      }
      default -> {}
    }
    return step;
  }

  private static Step.Kind kindOf(Instruction instruction) {
    Opcode opcode = instruction.opcode();
    return switch (opcode) {
      case OFFSET -> Step.Kind.OFFSET;
      case LOAD -> Step.Kind.LOAD;
      case STORE -> Step.Kind.STORE;
      case CALL -> Step.Kind.CALL;
      case ALLOCATE -> Step.Kind.ALLOCATE;
      case VARARGS -> Step.Kind.VARARGS;
      case READ -> Step.Kind.READ;
      case WRITE ->
          instruction.memory().kind() == Memory.Kind.CONSOLE ? Step.Kind.PRINT : Step.Kind.WRITE;
      case JUMP -> Step.Kind.JUMP;
      case BRANCH -> Step.Kind.BRANCH;
      case RETURN -> Step.Kind.RETURN;
      default ->
          opcode.isDivision() || opcode.isShift() ? Step.Kind.DIVIDE_OR_SHIFT : Step.Kind.PURE;
    };
  }

  private static Step move(Instruction source, int to, int from) {
    var step = new Step(Step.Kind.MOVE, source);
    step.result = to;
    step.a = from;
    return step;
  }

  private int slot(Value value) {
    return slots.computeIfAbsent(value, unused -> slotCount++);
  }

  private long[] blankFrame() {
    long[] frame = new long[slotCount];
    slots.forEach(
        (value, slot) -> {
          if (value instanceof Constant constant) {
            frame[slot] = constant.bits();
          } else if (value instanceof Address address && !isLocal(address.symbol())) {
            frame[slot] = addresses.applyAsLong(address.symbol());
          }
        });
    return frame;
  }

  private static boolean isLocal(Symbol symbol) {
    return symbol instanceof Variable variable && variable.storage() == Variable.Storage.LOCAL;
  }
}

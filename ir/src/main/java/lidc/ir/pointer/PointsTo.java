package lidc.ir.pointer;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Definition;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.BlockOrder;
import lidc.ir.source.Location;

/**
 * An inclusion-based points-to analysis, after Andersen, "Program Analysis and Specialization for
 * the C Programming Language". It keeps the members of an object apart by their strides, and
 * follows addresses through integers too, so that a copy by bytes or a cast loses none. It does not
 * tell one call of a shared function from another.
 */
public final class PointsTo {
  /** Some bytes of an object. */
  private record Cell(Stride where, int size) {}

  /** Whatever a pointer that came in through a port points to. */
  public static final Variable FOREIGN =
      new Variable("", Variable.Storage.STATIC, Shape.scalar(Type.I8, false), Location.NONE);

  private static final Cell ANYWHERE = new Cell(Stride.ANY, 1);

  private final Map<Value, Targets> values = new HashMap<>();
  private final Map<Variable, Map<Cell, Targets>> contents = new HashMap<>();
  private final Map<Variable, Set<Instruction>> readers = new HashMap<>();
  private final Map<Function, List<Instruction>> callers = new HashMap<>();
  private final Map<Instruction, Function> returnsFrom = new HashMap<>();
  private final Set<Instruction> listed = new HashSet<>();
  private final Deque<Instruction> work = new ArrayDeque<>();

  public PointsTo(List<Function> functions) {
    for (Function function : functions) {
      for (Instruction instruction : BlockOrder.instructions(function)) {
        list(instruction);
        if (instruction.opcode() == Opcode.CALL) {
          callers
              .computeIfAbsent(instruction.callee(), callee -> new ArrayList<>())
              .add(instruction);
        } else if (instruction.opcode() == Opcode.RETURN) {
          returnsFrom.put(instruction, function);
        }
      }
    }
    while (!work.isEmpty()) {
      Instruction next = work.remove();
      listed.remove(next);
      visit(next);
    }
  }

  public Targets of(Value value) {
    if (value instanceof Address address) {
      return Targets.at(address.symbol(), 0);
    }
    if (value instanceof Constant constant && constant.type().isPointer()) {
      return constant.bits() == 0 ? Targets.NULL : Targets.OPAQUE;
    }
    return values.getOrDefault(value, Targets.NONE);
  }

  /** Whether an instruction subtracts two pointers, each cast to an integer. */
  public static boolean isDifference(Instruction instruction) {
    return instruction.opcode() == Opcode.SUB
        && instruction.operands().stream()
            .allMatch(
                operand ->
                    operand instanceof Instruction cast
                        && cast.opcode() == Opcode.BITCAST
                        && cast.operand(0).type().isPointer());
  }

  public static boolean isComparison(Instruction instruction) {
    return instruction.opcode().isPure()
        && instruction.type().equals(Type.I1)
        && instruction.operand(0).type().isPointer();
  }

  /** The pointers that a comparison or a difference takes. */
  public static List<Value> pair(Instruction instruction) {
    return instruction.operands().stream()
        .map(operand -> operand.type().isPointer() ? operand : ((Instruction) operand).operand(0))
        .toList();
  }

  private void visit(Instruction instruction) {
    List<Value> operands = instruction.operands();
    switch (instruction.opcode()) {
      case OFFSET -> {
        Targets base = of(operands.get(0));
        widen(instruction, base.moved(ByteCount.of(operands.get(1)).stride()));
      }
      case PHI -> widen(instruction, union(operands));
      case SELECT -> widen(instruction, union(operands.subList(1, operands.size())));
      case BITCAST -> widen(instruction, fromBits(instruction, of(operands.get(0))));
      case LOAD ->
          widen(
              instruction,
              fromBits(
                  instruction, read(instruction, operands.get(0), instruction.type().bytes())));
      case STORE -> write(operands.get(0), operands.get(1).type().bytes(), of(operands.get(1)));
      case CALL -> call(instruction);
      case RETURN ->
          callers
              .getOrDefault(returnsFrom.get(instruction), List.of())
              .forEach(call -> widen(call, union(operands)));
      default -> {
        if (instruction.opcode().isPure()
            && instruction.type().width() > 1
            && !isDifference(instruction)) {
          widen(instruction, fromBits(instruction, computed(instruction)));
        }
      }
    }
  }

  /** Narrow arithmetic can take an address apart and restore it, but is not taken to move it. */
  private Targets computed(Instruction operation) {
    List<Value> operands = operation.operands();
    Targets sources = union(operands);
    if (sources.places().isEmpty()
        || operands.size() == 1
        || operation.type().width() < Type.POINTER.width()) {
      return sources;
    }
    if (operation.opcode() != Opcode.ADD) {
      return sources.moved(Stride.ANY);
    }
    return of(operands.get(0))
        .moved(ByteCount.of(operands.get(1)).stride())
        .or(of(operands.get(1)).moved(ByteCount.of(operands.get(0)).stride()));
  }

  /** Only a pointer needs to know that it may hold other bits than an address. */
  private static Targets fromBits(Instruction instruction, Targets targets) {
    if (instruction.type().isPointer()) {
      return targets.or(Targets.OPAQUE);
    }
    // Any member of a struct at a port might be a pointer, but not one that is narrower than that.
    Targets carried =
        instruction.type().width() < Type.POINTER.width() ? targets.without(FOREIGN) : targets;
    return carried.places().isEmpty() ? Targets.NONE : carried;
  }

  private void call(Instruction call) {
    Function callee = call.callee();
    if (callee.isDefined()) {
      for (int i = 0; i < callee.parameters().size(); i++) {
        widen(callee.parameters().get(i), of(call.operand(i + 1)));
      }
    } else if (Transfers.isCopy(call)) {
      write(call.operand(1), 0, read(call, call.operand(2), 0));
    }
  }

  /** A size of 0 stands for any part of the object. */
  private Targets read(Instruction reader, Value pointer, int size) {
    Targets found = Targets.NONE;
    Targets from = of(pointer);
    for (Variable object : from.objects()) {
      readers.computeIfAbsent(object, unused -> new LinkedHashSet<>()).add(reader);
      Cell wanted = cell(from, object, size);
      for (Map.Entry<Cell, Targets> held : contentsOf(object).entrySet()) {
        if (wanted.where().overlaps(wanted.size(), held.getKey().where(), held.getKey().size())) {
          found = found.or(held.getValue());
        }
      }
    }
    return found;
  }

  private void write(Value pointer, int size, Targets written) {
    Targets to = of(pointer);
    for (Variable object : written.places().isEmpty() ? List.<Variable>of() : to.objects()) {
      Cell cell = cell(to, object, size);
      Targets old = contentsOf(object).getOrDefault(cell, Targets.NONE);
      Targets now = old.or(written);
      if (!now.equals(old)) {
        contentsOf(object).put(cell, now);
        readers.getOrDefault(object, Set.of()).forEach(this::list);
      }
    }
  }

  private static Cell cell(Targets pointer, Variable object, int size) {
    return size == 0 ? ANYWHERE : new Cell(pointer.strideIn(object), size);
  }

  private Map<Cell, Targets> contentsOf(Variable object) {
    return contents.computeIfAbsent(
        object,
        unused -> {
          var cells = new LinkedHashMap<Cell, Targets>();
          for (Variable.Relocation start : object.relocations()) {
            // The elements of a table share one cell, so that a long one costs no more than a short
            // one.
            var where = new Stride(object.shape().elementBytes(), start.offset());
            cells.merge(
                new Cell(where, Type.POINTER.bytes()),
                Targets.at(start.target(), start.addend()),
                Targets::or);
          }
          Type element = object.shape().element();
          if (object.storage() == Variable.Storage.EXTERNAL
              && (element.isVoid() || element.isPointer())) {
            cells.put(ANYWHERE, Targets.at(FOREIGN, 0));
          }
          return cells;
        });
  }

  private Targets union(List<Value> sources) {
    return sources.stream().map(this::of).reduce(Targets.NONE, Targets::or);
  }

  private void widen(Definition value, Targets more) {
    Targets old = of(value);
    Targets now = old.or(more);
    if (!now.equals(old)) {
      values.put(value, now);
      value.users().forEach(this::list);
    }
  }

  private void list(Instruction instruction) {
    if (listed.add(instruction)) {
      work.add(instruction);
    }
  }
}

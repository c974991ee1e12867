package lidc.ir.calls;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Stop;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * The stack of a merged recursion: one array for each value that is live across a call, one for the
 * places to return to, and one for each local that is still in memory. Row {@code level} of each
 * belongs to the running call, and the outermost call has level 0.
 */
final class CallStack {
  /** Where a value is while its call runs, and where it waits for another. */
  private record Saved(Type type, Address current, Variable rows) {}

  private final Function function;
  private final StackDepths.Depth depth;
  private final List<Instruction> calls;
  private final Location location;
  private final Type levelType;
  private final Type siteType;
  private final Address level;
  private final @Nullable Variable sites;
  private final List<List<Saved>> saved = new ArrayList<>();

  /**
   * Adds the stack to a function.
   *
   * @param calls each is last in its block, which still jumps to what follows the call
   * @param frames the locals of which each call has its own
   */
  CallStack(
      Function function, StackDepths.Depth depth, List<Instruction> calls, List<Variable> frames) {
    this.function = function;
    this.depth = depth;
    this.calls = calls;
    location = calls.get(0).location();
    levelType = counting(depth.calls());
    siteType = counting(calls.size());
    level = scalar(function, "level", levelType);
    sites = calls.size() > 1 ? rows("site", Shape.scalar(siteType, false)) : null;
    Builder.atEnd(function.entry(), location).store(level, new Constant(levelType, 0));

    var liveness =
        new Liveness(function.instructions(), calls.stream().map(Instruction::block).toList());
    var homes = new HashMap<Instruction, Saved>();
    for (Instruction call : calls) {
      saved.add(
          liveness.atEnd(call.block()).stream()
              .map(value -> homes.computeIfAbsent(value, this::demote))
              .toList());
    }
    giveRows(frames);
  }

  static Address scalar(Function function, String name, Type type) {
    return new Address(function.addLocal(name, Shape.scalar(type, false), function.location()));
  }

  /** The narrowest type that holds the numbers below {@code count}. */
  private static Type counting(int count) {
    return Type.integer(Math.max(1, Integer.SIZE - Integer.numberOfLeadingZeros(count - 1)));
  }

  /** The type under which a value is kept in memory. */
  private static Type stored(Type type) {
    return type.isInteger() ? Type.integer(type.bytes() * Byte.SIZE) : type;
  }

  private Variable rows(String name, Shape row) {
    return function.addLocal(
        name + "_stack",
        new Shape(
            Shape.Form.ARRAY,
            stored(row.element()),
            row.signed(),
            row.elementBytes(),
            row.count() * depth.calls()),
        location);
  }

  private Value row(Variable rows, Builder builder) {
    Value index = builder.resize(builder.load(levelType, level), Type.I64, false);
    Value offset = builder.binary(Opcode.MUL, index, rows.shape().bytes() / depth.calls());
    return builder.emit(Opcode.OFFSET, Type.POINTER, new Address(rows), offset);
  }

  private void write(Variable rows, Value value, Builder builder) {
    builder.store(row(rows, builder), builder.resize(value, stored(value.type()), false));
  }

  private Value read(Variable rows, Type type, Builder builder) {
    return builder.resize(builder.load(stored(type), row(rows, builder)), type, false);
  }

  /** Moves a value to a local, so that a return can give it back. */
  private Saved demote(Instruction value) {
    String name = value.name().isEmpty() ? "value" : value.name();
    Address current = scalar(function, name, value.type());
    for (Instruction user : value.users()) {
      replaceOperand(user, value, builder -> builder.load(value.type(), current));
    }
    Block block = value.block();
    Instruction next =
        value.opcode() == Opcode.PHI ? block.afterPhis() : block.instructionsAfter(value).get(0);
    Builder.before(next).store(current, value);
    return new Saved(value.type(), current, rows(name, Shape.scalar(value.type(), false)));
  }

  private void giveRows(List<Variable> frames) {
    var arrays = new HashMap<Value, Variable>();
    frames.forEach(local -> arrays.put(new Address(local), rows(local.name(), local.shape())));
    frames.forEach(function::removeLocal);
    for (Instruction user : function.instructions()) {
      for (Value operand : List.copyOf(user.operands())) {
        Variable rows = arrays.get(operand);
        if (rows != null) {
          replaceOperand(user, operand, builder -> row(rows, builder));
        }
      }
    }
  }

  /** Computes the replacement where the operand is used: for a phi, in the predecessor. */
  private static void replaceOperand(Instruction user, Value old, Replacement replacement) {
    for (int i = 0; i < user.operands().size(); i++) {
      if (user.operand(i).equals(old)) {
        Instruction place = user.opcode() == Opcode.PHI ? user.blocks().get(i).terminator() : user;
        user.setOperand(i, replacement.emit(Builder.before(place)));
      }
    }
  }

  @FunctionalInterface
  private interface Replacement {
    Value emit(Builder builder);
  }

  /** Goes one level down after a call's block, which has no terminator, and gives the new end. */
  Block push(int site) {
    Instruction call = calls.get(site);
    Block block = depth.proven() ? call.block() : checkRoom(call);
    Builder builder = Builder.atEnd(block, call.location());
    for (Saved value : saved.get(site)) {
      write(value.rows(), builder.load(value.type(), value.current()), builder);
    }
    if (sites != null) {
      write(sites, new Constant(siteType, site), builder);
    }
    builder.store(level, builder.binary(Opcode.ADD, builder.load(levelType, level), 1));
    return block;
  }

  private Block checkRoom(Instruction call) {
    Block full = function.addBlock("overflow");
    Block room = function.addBlock("push");
    Builder test = Builder.atEnd(call.block(), call.location());
    test.branch(isAt(depth.calls() - 1, test), full, room);
    Builder stop = Builder.atEnd(full, call.location());
    var overflow = new Function(Stop.OVERFLOW_FUNCTION, Type.VOID, call.location());
    stop.emit(Opcode.CALL, Type.VOID, new Address(overflow));
    stop.ret(function.resultTypes().stream().map(Undefined::new).toList());
    return room;
  }

  private Value isAt(int wanted, Builder builder) {
    return builder.compare(
        Opcode.EQ, builder.load(levelType, level), new Constant(levelType, wanted));
  }

  /**
   * Fills the block that returns go to, so that it resumes the call that waits.
   *
   * @return the block in which no call waits
   */
  Block pop(Block returning, List<Block> resumes) {
    Block empty = function.addBlock("exit");
    Block pop = function.addBlock("pop");
    Builder builder = Builder.atEnd(returning, location);
    builder.branch(isAt(0, builder), empty, pop);

    builder = Builder.atEnd(pop, location);
    builder.store(level, builder.binary(Opcode.SUB, builder.load(levelType, level), 1));
    // All reads start together, before the site is known.
    Value site = sites == null ? new Constant(siteType, 0) : read(sites, siteType, builder);
    for (Saved value : saved.stream().flatMap(List::stream).distinct().toList()) {
      builder.store(value.current(), read(value.rows(), value.type(), builder));
    }
    int last = resumes.size() - 1;
    for (int i = 0; i < last; i++) {
      Block other = function.addBlock("site");
      builder.branch(
          builder.compare(Opcode.EQ, site, new Constant(siteType, i)), resumes.get(i), other);
      builder = Builder.atEnd(other, location);
    }
    builder.jump(resumes.get(last));
    return empty;
  }
}

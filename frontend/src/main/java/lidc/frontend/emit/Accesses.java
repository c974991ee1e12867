package lidc.frontend.emit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.frontend.tree.Entity;
import lidc.frontend.tree.Expr;
import lidc.frontend.type.BitField;
import lidc.frontend.type.CType;
import lidc.frontend.type.IntegerType;
import lidc.frontend.type.Shapes;
import lidc.frontend.type.VoidType;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.source.Location;

/** A function's objects, and the instructions that read and write places. */
final class Accesses {
  private final ProgramEmitter program;
  private final Function function;
  private final Flow flow;
  private final Map<Entity, Variable> locals = new HashMap<>();

  /** The part of a bit-field that lies in one word: from which bit of each, and how many. */
  private record Piece(Type word, long byteOffset, int wordBit, int fieldBit, int bits) {}

  Accesses(ProgramEmitter program, Function function, Flow flow) {
    this.program = program;
    this.function = function;
    this.flow = flow;
  }

  Address addressOf(Entity entity) {
    if (entity.storage() != Entity.Storage.AUTOMATIC) {
      return new Address(program.symbol(entity));
    }
    return new Address(
        locals.computeIfAbsent(
            entity,
            unused ->
                function.addLocal(
                    entity.name(), Shapes.ofObject(entity.type().type()), entity.location())));
  }

  Address temporary(CType type, Location at) {
    return new Address(function.addLocal("tmp", Shapes.ofObject(type), at));
  }

  Value load(Expr.Place place, Value address) {
    if (place.type().isAggregate()) {
      if (!place.qualified().isVolatile()) {
        return address;
      }
      Value snapshot = temporary(place.type(), place.location());
      copy(snapshot, address, place.type(), place.location()).markVolatile();
      return snapshot;
    }
    Builder builder = flow.at(place.location());
    BitField field = place.bitField();
    if (field == null) {
      return marked(builder.load(place.type().irType(), address), place);
    }
    Value result = null;
    for (Piece piece : pieces(field)) {
      Value word = marked(builder.load(piece.word(), wordAddress(builder, address, piece)), place);
      Value part = move(builder, word, piece.wordBit(), field.type().irType(), piece.fieldBit());
      result = result == null ? part : builder.binary(Opcode.OR, result, part);
    }
    return requireNonNull(result);
  }

  void store(Expr.Place place, Value address, Value value, Location at) {
    if (place.type().isAggregate()) {
      marked(copy(address, value, place.type(), at), place);
      return;
    }
    Builder builder = flow.at(at);
    BitField field = place.bitField();
    if (field == null) {
      marked(builder.store(address, value), place);
      return;
    }
    for (Piece piece : pieces(field)) {
      Value pointer = wordAddress(builder, address, piece);
      long mask = Type.integer(piece.bits()).mask() << piece.wordBit();
      Value old = marked(builder.load(piece.word(), pointer), place);
      Value kept = builder.binary(Opcode.AND, old, ~mask);
      Value part = move(builder, value, piece.fieldBit(), piece.word(), piece.wordBit());
      marked(builder.store(pointer, builder.binary(Opcode.OR, kept, part)), place);
    }
  }

  Instruction copy(Value to, Value from, CType type, Location at) {
    Function memcpy = program.byteFunction("memcpy", VoidType.VOID.pointer());
    return fillBytes(memcpy, to, from, type.size(), at);
  }

  void clear(Value address, long bytes, Location at) {
    Value zero = new Constant(Type.I32, 0);
    fillBytes(program.byteFunction("memset", IntegerType.INT), address, zero, bytes, at);
  }

  private Instruction fillBytes(Function callee, Value to, Value from, long bytes, Location at) {
    Value size = new Constant(Type.I64, bytes);
    return flow.at(at).emit(Opcode.CALL, Type.POINTER, new Address(callee), to, from, size);
  }

  private static Instruction marked(Instruction access, Expr.Place place) {
    if (place.qualified().isVolatile()) {
      access.markVolatile();
    }
    return access;
  }

  private static List<Piece> pieces(BitField field) {
    var pieces = new ArrayList<Piece>();
    int wordBits = field.unitBytes() * Byte.SIZE;
    int end = field.firstBit() + field.type().width();
    for (int base = 0; base < end; base += wordBits) {
      int low = Math.max(base, field.firstBit());
      int bits = Math.min(end, base + wordBits) - low;
      pieces.add(
          new Piece(
              Type.integer(wordBits), base / Byte.SIZE, low - base, low - field.firstBit(), bits));
    }
    return pieces;
  }

  private static Value wordAddress(Builder builder, Value address, Piece piece) {
    return piece.byteOffset() == 0
        ? address
        : builder.binary(Opcode.OFFSET, address, new Constant(Type.I64, piece.byteOffset()));
  }

  /**
   * Moves the bits of a value from position {@code from} upward to position {@code to} of a type.
   */
  private static Value move(Builder builder, Value value, int from, Type type, int to) {
    Value low = from == 0 ? value : builder.binary(Opcode.LSHR, value, from);
    Value resized = builder.resize(low, type, false);
    return to == 0 ? resized : builder.binary(Opcode.SHL, resized, to);
  }
}

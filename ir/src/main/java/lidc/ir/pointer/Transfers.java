package lidc.ir.pointer;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.Edges;

/**
 * Expands {@code memcpy}, {@code memmove} and {@code memset} into loads and stores, in steps as
 * large as the length allows, up to one element of the objects. So a transfer of whole elements
 * does not change how an object is laid out in memories.
 */
public final class Transfers {
  private static final int MOST_UNROLLED_STEPS = 8;
  private static final int MOST_UNROLLED_BYTES = 128;
  private static final long EVERY_BYTE = 0x0101010101010101L;
  private static final List<Type> COPY = List.of(Type.POINTER, Type.POINTER, Type.I64);
  private static final List<Type> FILL = List.of(Type.POINTER, Type.I32, Type.I64);

  private final Function function;
  private final Instruction call;
  private final Value to;
  private final Value from;
  private final ByteCount length;
  private final int step;
  private final boolean mayOverlap;

  private Transfers(Function function, Instruction call, PointsTo pointsTo) {
    this.function = function;
    this.call = call;
    to = call.operand(1);
    from = call.operand(2);
    length = ByteCount.of(call.operand(3));
    List<Variable> written = pointsTo.of(to).objects();
    List<Variable> read = isCopy(call) ? pointsTo.of(from).objects() : List.of();
    mayOverlap = call.callee().name().equals("memmove") && !Collections.disjoint(written, read);
    step = step(Stream.concat(written.stream(), read.stream()).map(Variable::shape).toList());
  }

  public static boolean isTransfer(Instruction call) {
    return isCopy(call) || matches(call, Set.of("memset"), FILL);
  }

  static boolean isCopy(Instruction call) {
    return matches(call, Set.of("memcpy", "memmove"), COPY);
  }

  private static boolean matches(Instruction call, Set<String> names, List<Type> types) {
    return call.opcode() == Opcode.CALL
        && !call.callee().isDefined()
        && names.contains(call.callee().name())
        && call.operands().stream().skip(1).map(Value::type).toList().equals(types)
        && (call.type().isPointer() || call.userCount() == 0);
  }

  /** Each call must be the last thing that its block does. */
  public static void expand(List<Function> functions) {
    var calls = new LinkedHashMap<Instruction, Function>();
    functions.forEach(
        function ->
            function.instructions().stream()
                .filter(Transfers::isTransfer)
                .forEach(call -> calls.put(call, function)));
    if (!calls.isEmpty()) {
      calls.keySet().forEach(call -> call.replaceUsesWith(call.operand(1)));
      var pointsTo = new PointsTo(functions);
      calls.forEach((call, function) -> new Transfers(function, call, pointsTo).expand());
    }
  }

  private int step(List<Shape> shapes) {
    Stride bytes = length.stride();
    boolean hasStruct = shapes.stream().anyMatch(shape -> shape.element().isVoid());
    if (hasStruct
        && bytes.isExact()
        && bytes.residue() > 0
        && bytes.residue() <= MOST_UNROLLED_BYTES) {
      return (int) bytes.residue();
    }
    long common =
        Stride.gcd(
            bytes.divisor(), shapes.stream().mapToInt(Shape::elementBytes).reduce(1, Math::max));
    return (int) (common <= MOST_UNROLLED_BYTES ? common : Stride.gcd(common, Long.BYTES));
  }

  private void expand() {
    Builder builder = Builder.before(call);
    Value steps = length.in(step, builder);
    if (steps instanceof Constant few
        && few.bits() <= MOST_UNROLLED_STEPS
        && few.bits() * step <= MOST_UNROLLED_BYTES) {
      move(new Constant(Type.I64, 0), (int) few.bits() * step, builder);
    } else {
      loop(steps);
    }
    call.erase();
  }

  private void loop(Value steps) {
    Block before = call.block();
    Block after = Edges.split(function, before, before.successors().get(0));
    Block loop = function.addBlock(call.callee().name());
    loop.setLoop(new LoopSource(call.callee().name(), call.location(), List.of()));
    before.terminator().erase();
    Builder guard = Builder.atEnd(before, call.location());
    Value backwards = mayOverlap ? guard.compare(Opcode.ULT, from, to) : Constant.FALSE;
    if (steps instanceof Constant) {
      guard.jump(loop);
    } else {
      guard.branch(guard.compare(Opcode.NE, steps, ByteCount.constant(0)), loop, after);
    }

    Builder body = Builder.atEnd(loop, call.location());
    Instruction done = body.phi(ByteCount.TYPE);
    Instruction next = body.binary(Opcode.ADD, done, 1);
    Value index =
        mayOverlap ? body.select(backwards, body.binary(Opcode.SUB, steps, next), done) : done;
    move(body.binary(Opcode.MUL, body.resize(index, Type.I64, false), step), step, body);
    done.addIncoming(before, ByteCount.constant(0));
    done.addIncoming(loop, next);
    body.branch(body.compare(Opcode.NE, next, steps), loop, after);
  }

  /** All loads come before the first store, which makes an overlap within these bytes harmless. */
  private void move(Value start, int bytes, Builder builder) {
    var words = new LinkedHashMap<Integer, Value>();
    for (int at = 0; at < bytes; ) {
      int size = Math.min(Long.BYTES, step - at % step);
      Type type = Type.integer(size * Byte.SIZE);
      words.put(
          at,
          isCopy(call)
              ? marked(builder.load(type, displace(from, start, at, builder)))
              : filler(type, builder));
      at += size;
    }
    words.forEach((at, word) -> marked(builder.store(displace(to, start, at, builder), word)));
  }

  private Instruction marked(Instruction access) {
    if (call.isVolatile()) {
      access.markVolatile();
    }
    return access;
  }

  private static Value displace(Value pointer, Value start, int more, Builder builder) {
    return builder.emit(
        Opcode.OFFSET, Type.POINTER, pointer, builder.binary(Opcode.ADD, start, more));
  }

  /** A word each of whose bytes is the low byte of the fill value. */
  private Value filler(Type type, Builder builder) {
    Value bits = builder.resize(builder.resize(from, Type.I8, false), type, false);
    if (bits instanceof Constant constant) {
      return new Constant(type, constant.bits() * EVERY_BYTE);
    }
    for (int filled = Byte.SIZE; filled < type.width(); filled *= 2) {
      bits = builder.binary(Opcode.OR, bits, builder.binary(Opcode.SHL, bits, filled));
    }
    return bits;
  }
}

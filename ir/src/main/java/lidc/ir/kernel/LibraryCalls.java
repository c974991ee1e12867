package lidc.ir.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.Edges;
import org.jspecify.annotations.Nullable;

/** Replaces each call of a function without a body by code, or refuses it. */
final class LibraryCalls {
  /** Up to this many elements are copied or set without a loop. */
  private static final int MOST_UNROLLED = 8;

  private static final long EVERY_BYTE = 0x0101010101010101L;
  private static final List<Type> COPY = List.of(Type.POINTER, Type.POINTER, Type.I64);
  private static final List<Type> FILL = List.of(Type.POINTER, Type.I32, Type.I64);
  private static final Set<String> ABSOLUTE = Set.of("abs", "labs", "llabs");

  private final Function body;
  private final PointerTargets targets;
  private final Refusals refusals;

  private LibraryCalls(Function body, Refusals refusals) {
    this.body = body;
    this.targets = new PointerTargets(body);
    this.refusals = refusals;
  }

  /** Each call must be the last thing that its block does. */
  static void expand(Function body, Refusals refusals) {
    var transfers = new ArrayList<Instruction>();
    for (Instruction call : body.instructions()) {
      if (call.opcode() != Opcode.CALL) {
        continue;
      }
      String name = calleeOf(call);
      List<Type> types = call.operands().stream().skip(1).map(Value::type).toList();
      if (ABSOLUTE.contains(name)
          && call.type().isInteger()
          && types.equals(List.of(call.type()))) {
        call.replaceWith(absolute(call.operand(1), Builder.before(call)));
      } else if (((name.equals("memcpy") && types.equals(COPY))
              || (name.equals("memset") && types.equals(FILL)))
          && (call.type().isPointer() || call.userCount() == 0)) {
        call.replaceUsesWith(call.operand(1));
        transfers.add(call);
      } else {
        refusals.undefinedCall(call, name);
        call.replaceWith(new Undefined(call.type()));
      }
    }
    if (!transfers.isEmpty()) {
      transfers.forEach(new LibraryCalls(body, refusals)::expandTransfer);
    }
  }

  private static String calleeOf(Instruction call) {
    return ((Address) call.operand(0)).symbol().name();
  }

  private static Value absolute(Value value, Builder builder) {
    var zero = new Constant(value.type(), 0);
    return builder.select(
        builder.compare(Opcode.SLT, value, zero), builder.binary(Opcode.SUB, zero, value), value);
  }

  private void expandTransfer(Instruction call) {
    Variable object = targets.of(call.operand(1)).object().orElse(null);
    if (object == null || object.shape().element().isVoid()) {
      // One store stands for all, to be refused like any other, or dropped if the pointer is null.
      Builder.before(call).store(call.operand(1), new Undefined(Type.I8));
    } else {
      ElementCount.of(call.operand(3), object)
          .ifPresentOrElse(
              count -> transfer(call, object.shape().element(), count.build(Builder.before(call))),
              () -> refusals.partialTransfer(call, calleeOf(call), object));
    }
    call.erase();
  }

  private void transfer(Instruction call, Type element, Value count) {
    Builder builder = Builder.before(call);
    Value filler =
        call.operand(2).type().isPointer() ? null : filler(call.operand(2), element, builder);
    if (count instanceof Constant constant && constant.bits() <= MOST_UNROLLED) {
      for (long i = 0; i < constant.bits(); i++) {
        move(call, element, filler, new Constant(Type.I64, i * element.bytes()), builder);
      }
      return;
    }
    Block before = call.block();
    Block after = Edges.split(body, before, before.successors().get(0));
    Block loop = body.addBlock(calleeOf(call));
    loop.setLoop(new LoopSource(calleeOf(call), call.location(), List.of()));
    before.terminator().erase();
    Builder guard = Builder.atEnd(before, call.location());
    var zero = new Constant(count.type(), 0);
    if (count instanceof Constant) {
      guard.jump(loop);
    } else {
      guard.branch(guard.compare(Opcode.NE, count, zero), loop, after);
    }
    Builder step = Builder.atEnd(loop, call.location());
    Instruction index = step.phi(count.type());
    move(
        call,
        element,
        filler,
        step.binary(Opcode.MUL, step.resize(index, Type.I64, false), element.bytes()),
        step);
    Instruction next = step.binary(Opcode.ADD, index, 1);
    index.addIncoming(before, zero);
    index.addIncoming(loop, next);
    step.branch(step.compare(Opcode.ULT, next, count), loop, after);
  }

  /** Stores one element: the filler, or without one, the source's element. */
  private static void move(
      Instruction call, Type element, @Nullable Value filler, Value offset, Builder builder) {
    Value word =
        filler != null ? filler : builder.load(element, displace(call.operand(2), offset, builder));
    builder.store(displace(call.operand(1), offset, builder), word);
  }

  private static Value displace(Value pointer, Value bytes, Builder builder) {
    return bytes.equals(new Constant(Type.I64, 0))
        ? pointer
        : builder.emit(Opcode.OFFSET, Type.POINTER, pointer, bytes);
  }

  /** An element's bits when each of its bytes is the low byte of {@code value}. */
  private static Value filler(Value value, Type element, Builder builder) {
    Type word = Type.integer(element.width());
    Value low = builder.resize(builder.resize(value, Type.I8, false), word, false);
    if (low instanceof Constant constant) {
      return new Constant(word, constant.bits() * EVERY_BYTE);
    }
    Value bits = low;
    for (int filled = Byte.SIZE; filled < word.width(); filled *= 2) {
      bits = builder.binary(Opcode.OR, bits, builder.binary(Opcode.SHL, bits, filled));
    }
    return bits;
  }
}

package lidc.ir.kernel;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Variable;
import org.jspecify.annotations.Nullable;

/**
 * Gives each object its place in hardware, and so makes the signature. A plain scalar lives in a
 * new local, which is filled at entry and saved before the return; any other object is a memory.
 * The old pointers are left dead, and the new locals ready for promotion.
 */
final class ObjectBinder {
  private final Inliner.Result inlined;
  private final Function body;
  private final ObjectUses uses;
  private final PortRequests ports;
  private final Accesses accesses;
  private final Memories memories = new Memories();
  private final List<Signature.Scalar> inputs = new ArrayList<>();
  private final List<Signature.Scalar> outputs = new ArrayList<>();
  private final List<Signature.Array> arrays = new ArrayList<>();
  private final Builder entry;

  /** Null if the function never returns. */
  private final @Nullable Instruction end;

  ObjectBinder(
      Inliner.Result inlined, ObjectUses uses, PortRequests ports, PointerIndices indices) {
    this.inlined = inlined;
    this.uses = uses;
    this.ports = ports;
    body = inlined.body();
    accesses = new Accesses(uses, indices);
    entry = Builder.before(body.entry().instructions().get(0));
    end =
        body.blocks().stream()
            .map(Block::terminator)
            .filter(last -> last.opcode() == Opcode.RETURN)
            .findFirst()
            .orElse(null);
  }

  Kernel bind() {
    Function top = inlined.top();
    body.locals().forEach(body::removeLocal);
    if (!top.returnType().isVoid()) {
      outputs.add(
          new Signature.Scalar(
              "result",
              top.returnType(),
              top.has(Function.Trait.SIGNED_RESULT),
              Signature.Passing.VALUE,
              new Signature.FromResult()));
    }
    for (int i = 0; i < top.parameters().size(); i++) {
      Variable object = inlined.parameters().get(i);
      var origin = new Signature.FromParameter(i);
      if (top.parameters().get(i).type().isPointer()) {
        bindOutside(object, origin);
      } else {
        accesses.toValue(object, input(object, Signature.Passing.VALUE, origin));
      }
    }
    ports.globals().forEach(global -> bindOutside(global, new Signature.FromGlobal(global)));
    uses.objects().stream().filter(object -> !ports.isOutside(object)).forEach(this::bindInside);
    accesses.finish();
    body.setResultTypes(outputs.stream().map(Signature.Scalar::type).toList());
    return new Kernel(new Signature(top.name(), inputs, outputs, arrays), body, memories.all());
  }

  private void bindOutside(Variable object, Signature.Origin origin) {
    Shape shape = ports.shapeOf(object);
    boolean read = uses.isRead(object);
    boolean written = uses.isWritten(object);
    if ((read || written) && uses.isPlainScalar(object)) {
      bindReference(object, origin);
    } else if (read || written || (shape.form() != Shape.Form.SINGLE && holdsNumbers(shape))) {
      Memory memory = memories.outside(object, shape);
      arrays.add(new Signature.Array(memory, shape, read, written, origin));
      accesses.toMemory(object, memory);
    }
  }

  private static boolean holdsNumbers(Shape shape) {
    return shape.element().isInteger() || shape.element().isFloat();
  }

  private void bindReference(Variable object, Signature.Origin origin) {
    Address local = toLocal(object);
    if (uses.needsOldValue(object)) {
      entry.store(local, input(object, Signature.Passing.REFERENCE, origin));
    }
    if (uses.isWritten(object)) {
      outputs.add(scalar(object, Signature.Passing.REFERENCE, origin));
      if (end != null) {
        end.addOperand(Builder.before(end).load(object.shape().element(), local));
      }
    }
  }

  private void bindInside(Variable object) {
    if (!uses.isPlainScalar(object)) {
      accesses.toMemory(object, memories.inside(object));
    } else if (object.storage() == Variable.Storage.LOCAL) {
      toLocal(object);
    } else if (uses.isWritten(object)) {
      bindRegister(object);
    } else {
      long[] words = Memories.initialWords(object);
      accesses.toValue(
          object, new Constant(object.shape().element(), words.length == 0 ? 0 : words[0]));
    }
  }

  private void bindRegister(Variable object) {
    Address local = toLocal(object);
    Memory register = memories.inside(object);
    Type type = object.shape().element();
    Constant index = Accesses.firstIndex(register);
    entry.store(local, Accesses.cast(entry.read(register, index), type, entry));
    if (end != null) {
      Builder exit = Builder.atEnd(end.block(), object.location());
      exit.write(
          register, index, Accesses.cast(exit.load(type, local), Type.integer(type.width()), exit));
    }
  }

  private Address toLocal(Variable object) {
    var local = new Address(body.addLocal(object.name(), scalarShape(object), object.location()));
    accesses.toLocal(object, local);
    return local;
  }

  private Parameter input(Variable object, Signature.Passing passing, Signature.Origin origin) {
    inputs.add(scalar(object, passing, origin));
    return body.addParameter(
        object.name(), object.shape().element(), scalarShape(object), object.location());
  }

  private static Signature.Scalar scalar(
      Variable object, Signature.Passing passing, Signature.Origin origin) {
    return new Signature.Scalar(
        object.name(), object.shape().element(), object.shape().signed(), passing, origin);
  }

  private static Shape scalarShape(Variable object) {
    return Shape.scalar(object.shape().element(), object.shape().signed());
  }
}

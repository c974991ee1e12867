package lidc.ir.kernel;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.pointer.Access;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Pragma;

/** Binds an array that a pragma makes a stream. Its indices stay until their order is checked. */
final class StreamedArray {
  static final String TOO_WIDE = "a stream with tlast carries tokens of at most 32 bits";

  private StreamedArray() {}

  static Optional<Signature.Array> bind(
      Binding binding,
      Variable object,
      Shape shape,
      Pragma pragma,
      List<Access> accesses,
      Signature.Origin origin,
      Diagnostics diagnostics) {
    boolean hasLast = pragma.options().containsKey("last");
    boolean isRead = accesses.get(0).isLoad();
    String name = "'" + object.name() + "'";
    Optional<Access> odd =
        accesses.stream().filter(access -> !movesOneElement(access, shape)).findFirst();
    Optional<Access> other =
        accesses.stream().filter(access -> access.isLoad() != isRead).findFirst();
    if (shape.element().isVoid() || odd.isPresent()) {
      diagnostics.error(
          odd.orElse(accesses.get(0)).instruction().location(),
          name
              + " is a stream, so its elements must be numbers, and each access must move one of them");
    } else if (other.isPresent()) {
      diagnostics.error(
          other.get().instruction().location(),
          "the stream " + name + " is both read and written; its ports go one way only");
    } else if (hasLast && (isRead || shape.count() == 0)) {
      diagnostics.error(
          pragma.location(),
          "'last' marks the last element of a written array of known size, which "
              + name
              + " is not");
    } else if (hasLast && shape.element().width() == Long.SIZE) {
      diagnostics.error(pragma.location(), TOO_WIDE);
    } else {
      int width = shape.element().width() + (hasLast ? 1 : 0);
      Memory stream =
          binding.add(
              Memory.stream(
                  binding.memoryName(object.name()),
                  width,
                  shape.count(),
                  hasLast,
                  object.location()));
      accesses.forEach(access -> bind(binding, stream, access));
      var elements =
          new Shape(
              Shape.Form.ARRAY,
              shape.element(),
              shape.signed(),
              shape.elementBytes(),
              shape.count());
      return Optional.of(new Signature.Array(stream, elements, isRead, !isRead, origin));
    }
    return Optional.empty();
  }

  private static boolean movesOneElement(Access access, Shape shape) {
    return access.size() == shape.elementBytes()
        && access.stride().isFixedIn(access.size())
        && access.stride().remainder(access.size()) == 0;
  }

  private static void bind(Binding binding, Memory stream, Access access) {
    Instruction old = access.instruction();
    Builder builder = Builder.before(old);
    Value element = binding.parts().offset(old.operand(0), access.stride(), access.size(), builder);
    Value index = Binding.address(stream, element, builder);
    if (access.isLoad()) {
      Instruction word = builder.read(stream, index);
      word.markVolatile();
      binding.replace(old, Words.assemble(Map.of(0L, word), old.type(), builder));
    } else {
      Value bits = Words.extract(old.operand(1), 0, Type.integer(stream.dataWidth()), builder);
      Value last =
          builder.compare(
              Opcode.EQ,
              index,
              new Constant(index.type(), (stream.depth() - 1) & index.type().mask()));
      builder.write(stream, index, word(stream, bits, last, builder)).markVolatile();
      binding.replace(old, new Undefined(old.type()));
    }
  }

  /** The word of a token, with its mark if the stream has one. */
  static Value word(Memory stream, Value bits, Value last, Builder builder) {
    Value data = builder.resize(bits, Type.integer(stream.dataWidth()), false);
    if (!stream.hasLast()) {
      return data;
    }
    Type whole = Type.integer(stream.width());
    Value mark = builder.binary(Opcode.SHL, builder.resize(last, whole, false), stream.dataWidth());
    return builder.binary(Opcode.OR, builder.resize(data, whole, false), mark);
  }
}

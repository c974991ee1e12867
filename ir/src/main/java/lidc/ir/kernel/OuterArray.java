package lidc.ir.kernel;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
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
import lidc.ir.pointer.ByteCount;
import lidc.ir.pointer.Stride;

/**
 * Binds an array behind ports, whose elements fix the size of a word. An access of another size
 * takes its bytes from one or more words, and writes them under strobes.
 */
final class OuterArray {
  /** The {@code size} bytes of an access from its byte {@code first} on, which lie in one word. */
  private record Part(long first, long size, Value index, Value byteInWord) {}

  private final Binding binding;
  private final Shape shape;
  private final int elementBytes;
  private final int wordBytes;
  private final Memory memory;
  private boolean partial;

  OuterArray(Binding binding, Variable object, Shape shape) {
    this.binding = binding;
    this.shape = shape;
    elementBytes = Math.max(1, shape.elementBytes());
    wordBytes = (int) Stride.gcd(elementBytes, Long.BYTES);
    int width = shape.element().isVoid() ? wordBytes * Byte.SIZE : shape.element().width();
    var plain =
        new Memory(
            binding.memoryName(object.name()),
            Memory.Kind.OUTSIDE,
            width,
            shape.count(),
            new long[0],
            object.location());
    memory = binding.add(plain.inLanes(elementBytes / wordBytes));
  }

  Signature.Array bind(List<Access> accesses, Signature.Origin origin) {
    accesses.forEach(this::bind);
    boolean written = !accesses.stream().allMatch(Access::isLoad);
    return new Signature.Array(
        memory,
        shape,
        accesses.stream().anyMatch(Access::isLoad),
        written,
        origin,
        partial || (written && memory.lanes() > 1));
  }

  private void bind(Access access) {
    Instruction old = access.instruction();
    Builder builder = Builder.before(old);
    var loaded = new LinkedHashMap<Long, Value>();
    for (Part part : parts(access, builder)) {
      if (access.isLoad()) {
        Value word = Words.like(old, builder.read(memory, part.index()));
        loaded.put(
            part.first(),
            part.size() == wordBytes
                ? word
                : builder.resize(
                    builder.binary(Opcode.LSHR, word, bitOf(part, builder)),
                    Words.ofBytes(part.size()),
                    false));
      } else {
        write(old, part, builder);
      }
    }
    binding.replace(
        old,
        access.isLoad() ? Words.assemble(loaded, old.type(), builder) : new Undefined(old.type()));
  }

  private void write(Instruction old, Part part, Builder builder) {
    Type wordType = Type.integer(memory.width());
    Value word = Words.extract(old.operand(1), part.first(), wordType, builder);
    if (part.size() == wordBytes) {
      Words.like(old, builder.write(memory, part.index(), word));
      return;
    }
    partial = true;
    Value strobes =
        builder.binary(
            Opcode.SHL,
            new Constant(Type.integer(wordBytes), (1L << part.size()) - 1),
            part.byteInWord());
    Words.like(
            old,
            builder.write(
                memory, part.index(), builder.binary(Opcode.SHL, word, bitOf(part, builder))))
        .addOperand(strobes);
  }

  private static Value bitOf(Part part, Builder builder) {
    return builder.binary(Opcode.SHL, part.byteInWord(), Integer.numberOfTrailingZeros(Byte.SIZE));
  }

  private List<Part> parts(Access access, Builder builder) {
    Stride stride = access.stride();
    var parts = new ArrayList<Part>();
    // Where the place in the word varies, a part is as large as it is sure to be aligned.
    long grain = Stride.gcd(stride.modulus(), wordBytes);
    for (long first = 0; first < access.size(); ) {
      long size =
          Math.min(access.size() - first, grain - (stride.remainder(grain) + first) % grain);
      Value byteInWord =
          grain == wordBytes
              ? ByteCount.constant((stride.remainder(grain) + first) % grain)
              : builder.binary(Opcode.AND, units(access, first, 1, builder), wordBytes - 1);
      parts.add(
          new Part(
              first,
              size,
              Binding.address(memory, index(access, first, grain, builder), builder),
              byteInWord));
      first += size;
    }
    return parts;
  }

  private Value index(Access access, long first, long grain, Builder builder) {
    int lanes = memory.lanes();
    if (Integer.bitCount(lanes) > 1 && access.stride().isFixedIn(elementBytes)) {
      long lane = (access.stride().remainder(elementBytes) + first) % elementBytes / wordBytes;
      return inLane(units(access, first, elementBytes, builder), ByteCount.constant(lane), builder);
    }
    Value grains = units(access, first, grain, builder);
    Value word =
        grain == wordBytes
            ? grains
            : builder.binary(Opcode.ASHR, grains, Long.numberOfTrailingZeros(wordBytes / grain));
    return Integer.bitCount(lanes) == 1
        ? word
        : inLane(
            builder.binary(Opcode.UDIV, word, lanes),
            builder.binary(Opcode.UREM, word, lanes),
            builder);
  }

  private Value inLane(Value element, Value lane, Builder builder) {
    Value high =
        builder.binary(Opcode.SHL, builder.resize(element, Type.I64, true), memory.laneBits());
    return builder.binary(Opcode.OR, high, builder.resize(lane, Type.I64, false));
  }

  /** The offset of an access's byte {@code first}, in whole units. */
  private Value units(Access access, long first, long unit, Builder builder) {
    Value start =
        binding.parts().offset(access.instruction().operand(0), access.stride(), unit, builder);
    return ByteCount.add(
        start, ByteCount.constant((access.stride().remainder(unit) + first) / unit), builder);
  }
}

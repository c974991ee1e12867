package lidc.ir.kernel;

import java.util.List;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Edges;
import lidc.ir.pointer.Access;
import lidc.ir.pointer.ByteCount;
import lidc.ir.pointer.PointerParts;
import lidc.ir.pointer.Stride;

/** Skips each store that falls outside an object of known size, so that it cannot wrap round. */
final class WriteGuards {
  private WriteGuards() {}

  /** The accesses must be in program order. */
  static void insert(List<Access> accesses, PortRequests ports, PointerParts parts) {
    // Backwards, so that splitting a block moves each instruction once.
    for (int i = accesses.size() - 1; i >= 0; i--) {
      Access access = accesses.get(i);
      Shape shape = ports.shapeOf(access.object());
      if (!access.isLoad()
          && shape.bytes() > 0
          && shape.bytes() <= Integer.MAX_VALUE
          && !access.isFixedWithin(shape.bytes())) {
        guard(access, isInside(access, shape, parts));
      }
    }
  }

  private static Value isInside(Access access, Shape shape, PointerParts parts) {
    Builder builder = Builder.before(access.instruction());
    long unit = Stride.gcd(shape.elementBytes(), access.stride().modulus());
    long places =
        Math.floorDiv(shape.bytes() - access.size() - access.stride().remainder(unit), unit) + 1;
    Value place = parts.offset(access.instruction().operand(0), access.stride(), unit, builder);
    return builder.compare(Opcode.ULT, place, ByteCount.constant(Math.max(0, places)));
  }

  private static void guard(Access access, Value isInside) {
    Instruction store = access.instruction();
    Block before = store.block();
    Block after = Edges.splitAfter(access.function(), store);
    Block inside = access.function().addBlock("inside");
    inside.append(store);
    Builder.atEnd(inside, store.location()).jump(after);
    before.terminator().erase();
    Builder.atEnd(before, store.location()).branch(isInside, inside, after);
  }
}

package lidc.frontend.check;

import java.util.List;
import lidc.frontend.tree.Entity;
import lidc.frontend.tree.Expr;
import lidc.ir.cdfg.Opcode;
import org.jspecify.annotations.Nullable;

/** The address of a function or static object, plus a number of bytes. */
record AddressConstant(Entity entity, long offset) {
  /** The constant that an expression is, if it is one. */
  static @Nullable AddressConstant of(Expr expression) {
    long offset = 0;
    Expr rest = expression;
    while (rest.type().irType().width() == Long.SIZE) {
      if (rest instanceof Expr.AddressOf address) {
        Entity entity = address.entity();
        return entity.storage() == Entity.Storage.AUTOMATIC
            ? null
            : new AddressConstant(entity, offset);
      } else if (rest instanceof Expr.Retype retype) {
        rest = retype.operand();
      } else if (rest instanceof Expr.Unary unary && unary.opcode() == Opcode.BITCAST) {
        rest = unary.operand();
      } else if (rest instanceof Expr.Binary sum
          && sum.right() instanceof Expr.Literal addend
          && List.of(Opcode.OFFSET, Opcode.ADD, Opcode.SUB).contains(sum.opcode())) {
        offset += sum.opcode() == Opcode.SUB ? -addend.bits() : addend.bits();
        rest = sum.left();
      } else {
        break;
      }
    }
    return null;
  }
}

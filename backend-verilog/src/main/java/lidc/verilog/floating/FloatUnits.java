package lidc.verilog.floating;

import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Opcode;
import lidc.ir.netlist.Wire;
import lidc.verilog.integer.BoundedLogic;
import lidc.verilog.integer.LaidOutRows;
import lidc.verilog.integer.Multiplier;
import lidc.verilog.integer.Rows;
import org.jspecify.annotations.Nullable;

/** The logic of each float operation. It gives the bits of {@link lidc.ir.cdfg.Arithmetic}. */
public final class FloatUnits {
  private final BoundedLogic logic;
  private final Multiplier multiplier;
  private final Rows.@Nullable Folder folder;

  /** Without a folder, every row of a quotient or root has logic of its own. */
  public FloatUnits(BoundedLogic logic, Multiplier multiplier, Rows.@Nullable Folder folder) {
    this.folder = folder;
    this.logic = logic;
    this.multiplier = multiplier;
  }

  /** An operation with one operand ignores {@code b}. */
  public Wire compute(Computation operation, Wire a, Wire b) {
    var converter = new Converter(logic);
    int width = operation.result().width();
    if (!operation.from().isFloat()) {
      Format format = Format.of(operation.result());
      return operation.opcode() == Opcode.SITOF
          ? converter.fromSigned(format, a)
          : converter.fromUnsigned(format, a);
    }
    var x = new FloatWire(Format.of(operation.from()), a);
    return switch (operation.opcode()) {
      case FTOSI -> converter.toSigned(x, width);
      case FTOUI -> converter.toUnsigned(x, width);
      case FCONVERT ->
          width > a.width()
              ? converter.widen(x, Format.DOUBLE)
              : converter.narrow(x, Format.SINGLE);
      default -> inOneFormat(operation.opcode(), x, new FloatWire(x.format(), b));
    };
  }

  Wire inOneFormat(Opcode opcode, FloatWire a, FloatWire b) {
    Format format = a.format();
    return switch (opcode) {
      case FADD -> new FloatAdder(format, logic).add(a, b);
      case FSUB -> new FloatAdder(format, logic).subtract(a, b);
      case FMUL -> new FloatMultiplier(format, logic, multiplier).multiply(a, b);
      case FDIV -> new FloatDivider(format, logic, folder).divide(a, b);
      case FSQRT ->
          new SquareRoot(format, logic, folder == null ? new LaidOutRows(logic) : folder).of(a);
      case FEQ -> new FloatComparator(logic).equal(a, b);
      case FLT -> new FloatComparator(logic).less(a, b);
      case FLE -> new FloatComparator(logic).lessOrEqual(a, b);
      default -> throw new IllegalArgumentException(opcode + " does not compute with floats");
    };
  }
}

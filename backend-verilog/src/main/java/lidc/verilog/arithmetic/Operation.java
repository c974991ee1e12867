package lidc.verilog.arithmetic;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;

/** What a datapath computes: a pure opcode, its types, and those operands that are constants. */
public record Operation(Opcode opcode, Type result, List<Operand> operands) {
  /** One operand, which is an input port unless it is an immediate. */
  public record Operand(Type type, OptionalLong immediate) {
    public static Operand variable(Type type) {
      return new Operand(type, OptionalLong.empty());
    }

    public static Operand constant(Type type, long bits) {
      return new Operand(type, OptionalLong.of(bits & type.mask()));
    }
  }

  public Operation {
    operands = List.copyOf(operands);
  }

  /** An operation without immediates. */
  public static Operation of(Opcode opcode, Type result, Type... operands) {
    return new Operation(
        opcode, result, List.of(operands).stream().map(Operand::variable).toList());
  }

  /** The port of the operand at a position: {@code a}, {@code b} or {@code c}. */
  public static String port(int position) {
    return String.valueOf((char) ('a' + position));
  }

  /** This operation, with the operand at a position fixed. */
  public Operation withConstant(int position, long bits) {
    List<Operand> changed = new ArrayList<>(operands);
    changed.set(position, Operand.constant(operands.get(position).type(), bits));
    return new Operation(opcode, result, changed);
  }

  /** A name for the module, such as {@code add_i32_b1} or {@code sext_i8_i32}. */
  String moduleName() {
    Type first = operands.get(opcode == Opcode.SELECT ? 1 : 0).type();
    var name = new StringBuilder(opcode.mnemonic() + "_" + first);
    if (operands.size() == 1) {
      name.append('_').append(result);
    }
    for (int i = 0; i < operands.size(); i++) {
      if (operands.get(i).immediate().isPresent()) {
        name.append('_').append(port(i)).append(describe(i).replace('-', 'm'));
      }
    }
    return name.toString();
  }

  /** Such as {@code y = add(a, 1)}. */
  String formula() {
    List<String> arguments = new ArrayList<>();
    for (int i = 0; i < operands.size(); i++) {
      arguments.add(describe(i));
    }
    return Datapaths.RESULT + " = " + opcode.mnemonic() + "(" + String.join(", ", arguments) + ")";
  }

  private String describe(int position) {
    Operand operand = operands.get(position);
    if (operand.immediate().isEmpty()) {
      return port(position);
    }
    long bits = operand.immediate().getAsLong();
    return Long.toString(operand.type().width() == 1 ? bits : operand.type().signed(bits));
  }
}

package lidc.ir.cdfg;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/**
 * What one operator computes: a pure opcode, its types, and those operands that are constants.
 *
 * <p>Unlike an instruction, a {@code mul} may have operands that are narrower than its result,
 * which it extends by their signs; or only one, which it squares.
 */
public record Computation(Opcode opcode, Type result, List<Operand> operands) {
  /** One operand, which is an input port unless it is an immediate. */
  public record Operand(Type type, OptionalLong immediate) {
    public static Operand variable(Type type) {
      return new Operand(type, OptionalLong.empty());
    }

    public static Operand constant(Type type, long bits) {
      return new Operand(type, OptionalLong.of(bits & type.mask()));
    }
  }

  public Computation {
    operands = List.copyOf(operands);
  }

  /** An operation without immediates. */
  public static Computation of(Opcode opcode, Type result, Type... operands) {
    return new Computation(
        opcode, result, List.of(operands).stream().map(Operand::variable).toList());
  }

  /** What a pure instruction computes. Of operands that are all constants, the first is a port. */
  public static Computation of(Instruction instruction) {
    boolean allConstant = instruction.operands().stream().noneMatch(Definition.class::isInstance);
    var operands = new ArrayList<Operand>();
    for (Value value : instruction.operands()) {
      operands.add(
          value instanceof Definition || (allConstant && operands.isEmpty())
              ? Operand.variable(value.type())
              : Operand.constant(value.type(), value instanceof Constant known ? known.bits() : 0));
    }
    return new Computation(instruction.opcode(), instruction.type(), operands);
  }

  /** The port of the operand at a position: {@code a}, {@code b} or {@code c}. */
  public static String port(int position) {
    return String.valueOf((char) ('a' + position));
  }

  /** This operation, with the operand at a position fixed. */
  public Computation withConstant(int position, long bits) {
    List<Operand> changed = new ArrayList<>(operands);
    changed.set(position, Operand.constant(operands.get(position).type(), bits));
    return new Computation(opcode, result, changed);
  }

  /** The type of the first operand. */
  public Type from() {
    return operands.get(0).type();
  }

  /** The widths of the operands that are not constants. */
  public List<Integer> inputWidths() {
    return operands.stream()
        .filter(operand -> operand.immediate().isEmpty())
        .map(operand -> operand.type().width())
        .toList();
  }

  /** The result for the given values of the operands that are not constants. */
  public long apply(long[] inputs) {
    long[] values = new long[3];
    int next = 0;
    for (int i = 0; i < operands.size(); i++) {
      OptionalLong immediate = operands.get(i).immediate();
      values[i] = immediate.isPresent() ? immediate.getAsLong() : inputs[next++];
    }
    if (opcode == Opcode.MUL) {
      int last = operands.size() - 1;
      return from().signed(values[0]) * operands.get(last).type().signed(values[last])
          & result.mask();
    }
    return Arithmetic.evaluate(opcode, result, from(), values[0], values[1], values[2]);
  }

  /** Whether the operation only rearranges bits. */
  public boolean isWiring() {
    return switch (opcode) {
      case TRUNC, ZEXT, SEXT, BITCAST -> true;
      case SHL, LSHR, ASHR, AND, OR -> operands.get(1).immediate().isPresent();
      default -> false;
    };
  }

  /** A name for the module, such as {@code add_i32_b1} or {@code sext_i8_i32}. */
  public String moduleName() {
    Type first = operands.get(opcode == Opcode.SELECT ? 1 : 0).type();
    var name = new StringBuilder(opcode.mnemonic() + "_" + first);
    if (opcode == Opcode.MUL && operands.stream().anyMatch(each -> !each.type().equals(result))) {
      operands.stream().skip(1).forEach(second -> name.append('_').append(second.type()));
      name.append("_to_").append(result);
    } else if (operands.size() == 1) {
      name.append('_').append(result);
    }
    for (int i = 0; i < operands.size(); i++) {
      if (operands.get(i).immediate().isPresent()) {
        name.append('_').append(port(i)).append(describe(i).replace('-', 'm'));
      }
    }
    return name.toString();
  }

  /** Such as {@code add(a, 1)}. */
  public String formula() {
    List<String> arguments = new ArrayList<>();
    for (int i = 0; i < operands.size(); i++) {
      arguments.add(describe(i));
    }
    return opcode.mnemonic() + "(" + String.join(", ", arguments) + ")";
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

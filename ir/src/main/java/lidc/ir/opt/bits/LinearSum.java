package lidc.ir.opt.bits;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiPredicate;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;

/**
 * An integer as a constant plus multiples of other values, modulo two to its width. A term may be
 * wider than the sum; only its low bits count.
 */
public final class LinearSum {
  private static final int DEPTH = 10;
  private static final int MOST_STEPS = 48;

  private final Type type;
  private final BiPredicate<Instruction, Long> maySplit;
  private final Map<Value, Long> terms = new LinkedHashMap<>();
  private long constant;
  private int steps;

  /**
   * Takes a value apart, as far as a bounded number of steps goes.
   *
   * @param maySplit whether a sum of two variables, with this coefficient, is to become two terms
   */
  public LinearSum(Value value, BiPredicate<Instruction, Long> maySplit) {
    this.type = value.type();
    this.maySplit = maySplit;
    add(value, 1, DEPTH);
    terms.values().removeIf(coefficient -> coefficient == 0);
  }

  /** Each term with its coefficient, which is signed and never 0. */
  public Map<Value, Long> terms() {
    return Collections.unmodifiableMap(terms);
  }

  public long constant() {
    return type.signed(constant);
  }

  /** Whether the two values are certain to be unequal. */
  public boolean differsFrom(LinearSum other) {
    return constant() != other.constant() && terms.equals(other.terms);
  }

  private void add(Value value, long factor, int depth) {
    if (value instanceof Constant number) {
      constant += factor * number.bits();
    } else if (depth == 0
        || ++steps > MOST_STEPS
        || !(value instanceof Instruction instruction)
        || !addParts(instruction, type.signed(factor), depth - 1)) {
      terms.merge(value, type.signed(factor), (a, b) -> type.signed(a + b));
    }
  }

  private boolean addParts(Instruction instruction, long factor, int depth) {
    if (isSum(instruction)) {
      if (instruction.operands().stream().noneMatch(Constant.class::isInstance)
          && !maySplit.test(instruction, factor)) {
        return false;
      }
      add(instruction.operand(0), factor, depth);
      add(instruction.operand(1), instruction.opcode() == Opcode.SUB ? -factor : factor, depth);
      return true;
    }
    long scale = scaleOf(instruction);
    if (scale != 0) {
      add(instruction.operand(0), factor * scale, depth);
    }
    return scale != 0;
  }

  private static boolean isSum(Instruction instruction) {
    return switch (instruction.opcode()) {
      case ADD, SUB -> true;
      case OR -> Bits.areDisjoint(instruction.operand(0), instruction.operand(1));
      default -> false;
    };
  }

  /** The constant by which an instruction multiplies its first operand, or 0 if there is none. */
  private long scaleOf(Instruction instruction) {
    int distance = Bits.shiftDistance(instruction);
    return switch (instruction.opcode()) {
      case TRUNC, ZEXT, SEXT -> instruction.operand(0).type().width() >= type.width() ? 1 : 0;
      case SHL -> distance < 0 ? 0 : 1L << distance;
      case MUL -> instruction.operand(1) instanceof Constant factor ? factor.bits() : 0;
      default -> 0;
    };
  }
}

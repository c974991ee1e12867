package lidc.ir.target;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.source.Spelling;

/** The numbers of register stages that the user fixed with {@code --latency}. */
public record Latencies(Map<Operator, Integer> stages) {
  public static final Latencies NONE = new Latencies(Map.of());
  public static final int MOST_STAGES = 999;

  /** The families of operations that share a latency. */
  public enum Operator {
    MUL,
    DIV,
    FADD,
    FMUL,
    FDIV,
    FCMP,
    DADD,
    DMUL,
    DDIV,
    DCMP,
    ITOF,
    FTOI;

    /** The family of an operation whose first operand has the given type, if it has one. */
    public static Optional<Operator> of(Opcode opcode, Type operand) {
      boolean single = operand.width() == Float.SIZE;
      return Optional.ofNullable(
          switch (opcode) {
            case MUL, SMULH, UMULH -> MUL;
            case SDIV, UDIV, SREM, UREM -> DIV;
            case FADD, FSUB -> single ? FADD : DADD;
            case FMUL -> single ? FMUL : DMUL;
            case FDIV, FSQRT -> single ? FDIV : DDIV;
            case FEQ, FLT, FLE -> single ? FCMP : DCMP;
            case SITOF, UITOF -> ITOF;
            case FTOSI, FTOUI -> FTOI;
            default -> null;
          });
    }

    public String keyword() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Latencies {
    Map<Operator, Integer> ordered = new EnumMap<>(Operator.class);
    ordered.putAll(stages);
    stages = Collections.unmodifiableMap(ordered);
  }

  /**
   * Reads {@code OP=N,...}. The last value for an operator counts.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static Latencies parse(String text) {
    Map<Operator, Integer> stages = new EnumMap<>(Operator.class);
    for (String item : text.split(",", -1)) {
      int equals = item.indexOf('=');
      if (equals < 0) {
        throw new IllegalArgumentException(
            "expected OP=N, such as mul=4, but found '" + item + "'");
      }
      Operator operator = operator(item.substring(0, equals).strip());
      String count = item.substring(equals + 1).strip();
      if (!count.matches("\\d{1,9}") || Integer.parseInt(count) > MOST_STAGES) {
        throw new IllegalArgumentException(
            "a latency is a whole number from 0 to " + MOST_STAGES + ", not '" + count + "'");
      }
      stages.put(operator, Integer.valueOf(count));
    }
    return new Latencies(stages);
  }

  /** The fixed latency of an operation whose first operand has the given type, if there is one. */
  public OptionalInt of(Opcode opcode, Type operand) {
    Optional<Integer> fixed = Operator.of(opcode, operand).map(stages::get);
    return fixed.isPresent() ? OptionalInt.of(fixed.get()) : OptionalInt.empty();
  }

  private static Operator operator(String name) {
    for (Operator operator : Operator.values()) {
      if (operator.keyword().equals(name)) {
        return operator;
      }
    }
    String known = Arrays.stream(Operator.values()).map(Operator::keyword).collect(joining(" "));
    String hint = Spelling.hint(name, List.of(known.split(" ")));
    throw new IllegalArgumentException(
        "unknown operator '" + name + "'; choose from: " + known + hint);
  }
}

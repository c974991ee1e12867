package lidc.ir.cdfg;

import java.util.List;

/**
 * The ports of a compiled function, and the C parameters behind them. It follows from the
 * unoptimised source alone. Names are C names; the back end makes port names of them.
 */
public record Signature(
    String name, List<Scalar> inputs, List<Scalar> outputs, List<Array> arrays) {
  /** How a scalar reaches the function or leaves it. */
  public enum Passing {
    /** A parameter's own value, or the return value. */
    VALUE,
    /** The value behind a pointer parameter that is used only as {@code *p}, or of a global. */
    REFERENCE
  }

  /** Where the C program keeps what a port carries. */
  public sealed interface Origin {}

  /** The top function's parameter at that position. */
  public record FromParameter(int index) implements Origin {}

  /** A global that has ports. */
  public record FromGlobal(Variable variable) implements Origin {}

  /** The top function's return value. */
  public record FromResult() implements Origin {}

  /** One word that travels with start or with done. */
  public record Scalar(String name, Type type, boolean signed, Passing passing, Origin origin) {}

  /** A memory outside the module, and which of its two ports exist. */
  public record Array(Memory memory, Shape shape, boolean read, boolean written, Origin origin) {}

  public Signature {
    inputs = List.copyOf(inputs);
    outputs = List.copyOf(outputs);
    arrays = List.copyOf(arrays);
  }
}

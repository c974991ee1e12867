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

  /** Why the call ended, as {@link Stop} encodes it. */
  public record FromStatus() implements Origin {}

  /**
   * One word that travels with start or with done. A struct or union is several in a row, eight
   * bytes each but the last, which differ only in type and offset and together make one port. If it
   * is passed or returned by value, its origin is the parameter that points to it.
   *
   * @param offset the word's first byte within the object
   */
  public record Scalar(
      String name, Type type, boolean signed, Passing passing, Origin origin, int offset) {
    public Scalar(String name, Type type, boolean signed, Passing passing, Origin origin) {
      this(name, type, signed, passing, origin, 0);
    }
  }

  /**
   * A memory outside the module, and which of its two ports exist.
   *
   * @param partial whether parts of an element are written, so that the port has byte strobes
   */
  public record Array(
      Memory memory, Shape shape, boolean read, boolean written, Origin origin, boolean partial) {
    public Array(Memory memory, Shape shape, boolean read, boolean written, Origin origin) {
      this(memory, shape, read, written, origin, false);
    }
  }

  public Signature {
    inputs = List.copyOf(inputs);
    outputs = List.copyOf(outputs);
    arrays = List.copyOf(arrays);
  }
}

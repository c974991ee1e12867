package lidc.ir.cdfg;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The ports of a compiled function, and the C parameters behind them. It follows from the
 * unoptimised source alone. Names are C names; the back end makes port names of them.
 */
public record Signature(
    String name, List<Scalar> inputs, List<Scalar> outputs, List<Array> arrays, Calls calls) {
  /** How calls follow each other. */
  public enum Calls {
    ONE_AT_A_TIME,
    /** A call may start before the last has ended. */
    OVERLAPPED,
    /** The same, but the circuit starts each call itself, and says nothing of its end. */
    FREE_RUNNING;

    public boolean overlap() {
      return this != ONE_AT_A_TIME;
    }
  }

  public Signature(String name, List<Scalar> inputs, List<Scalar> outputs, List<Array> arrays) {
    this(name, inputs, outputs, arrays, Calls.ONE_AT_A_TIME);
  }

  public Signature with(Calls other) {
    return new Signature(name, inputs, outputs, arrays, other);
  }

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
   * @param bank if the memory is only a part of the C array that {@code shape} describes
   */
  public record Array(
      Memory memory,
      Shape shape,
      boolean read,
      boolean written,
      Origin origin,
      boolean partial,
      @Nullable Bank bank) {
    public Array(
        Memory memory, Shape shape, boolean read, boolean written, Origin origin, boolean partial) {
      this(memory, shape, read, written, origin, partial, null);
    }

    /** Whether it is a stream in the source too, and not an array that a pragma makes one. */
    public boolean isQueue() {
      return memory.isStream() && shape.form() == Shape.Form.SINGLE;
    }

    private Array in(Memory other, @Nullable Bank part) {
      return new Array(other, shape, read, written, origin, partial, part);
    }

    public Array(Memory memory, Shape shape, boolean read, boolean written, Origin origin) {
      this(memory, shape, read, written, origin, false);
    }
  }

  /** One of the banks of a partitioned array, which follow each other in the signature. */
  public record Bank(Memory whole, int number) {}

  /** The same, with banks in the place of a memory. Each has all the ports that the memory had. */
  public Signature withBanks(Memory whole, List<Memory> banks) {
    return new Signature(
        name,
        inputs,
        outputs,
        arrays.stream()
            .flatMap(
                array ->
                    array.memory().equals(whole)
                        ? IntStream.range(0, banks.size())
                            .mapToObj(
                                number -> array.in(banks.get(number), new Bank(whole, number)))
                        : Stream.of(array))
            .toList(),
        calls);
  }

  /** The arrays as the C program sees them. */
  public Signature withWholeArrays() {
    return new Signature(
        name,
        inputs,
        outputs,
        arrays.stream()
            .map(array -> array.bank() == null ? array : array.in(array.bank().whole(), null))
            .distinct()
            .toList(),
        calls);
  }

  public Signature {
    inputs = List.copyOf(inputs);
    outputs = List.copyOf(outputs);
    arrays = List.copyOf(arrays);
  }
}

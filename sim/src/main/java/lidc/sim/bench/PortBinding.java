package lidc.sim.bench;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import lidc.ir.cdfg.Signature;
import lidc.sim.cdfg.AddressSpace;
import lidc.sim.cdfg.AddressSpace.Layout;
import lidc.sim.cdfg.HostCall;
import lidc.sim.cdfg.Interpreter;

/**
 * The ports of a signature, bound to the arguments and the memory of one call. No written span
 * overlaps another span.
 */
final class PortBinding {
  private final Signature signature;
  private final Interpreter interpreter;
  private final AddressSpace memory;
  private final HostCall call;

  /** The arrays in the signature's order, then the references. */
  private final List<Span> spans = new ArrayList<>();

  private final Map<Signature.Origin, Integer> references = new HashMap<>();
  private final List<String> caveats = new ArrayList<>();

  PortBinding(Signature signature, Interpreter interpreter, HostCall call) {
    this.signature = signature;
    this.interpreter = interpreter;
    this.memory = interpreter.memory();
    this.call = call;
    for (Signature.Array array : signature.arrays()) {
      spans.add(Span.of(array, bitsOf(array.origin()), memory));
    }
    signature.outputs().forEach(output -> bindReference(output, true));
    signature.inputs().forEach(input -> bindReference(input, false));
    for (Span span : spans) {
      if (span.pointer() == 0) {
        caveats.add("the argument '" + span.name() + "' is a null pointer");
      }
    }
    separate();
  }

  private void bindReference(Signature.Scalar scalar, boolean written) {
    if (scalar.passing() == Signature.Passing.REFERENCE
        && references.putIfAbsent(scalar.origin(), spans.size()) == null) {
      spans.add(Span.of(scalar, written, bitsOf(scalar.origin()), memory));
    }
  }

  /** An argument, or the address of a global. */
  private long bitsOf(Signature.Origin origin) {
    return origin instanceof Signature.FromGlobal global
        ? interpreter.addressOf(global.variable())
        : call.argument(((Signature.FromParameter) origin).index());
  }

  /** Ends each unsized array where another argument starts, and reports what still overlaps. */
  private void separate() {
    for (int i = 0; i < spans.size(); i++) {
      for (Span other : spans) {
        Span span = spans.get(i);
        if (span.open() && span.pointer() < other.pointer() && span.conflictsWith(other)) {
          spans.set(i, span.endingAt(other.pointer()));
          caveats.add(
              pair(span, other)
                  + " point into one object, and must not overlap: the first was taken to end"
                  + " where the second starts");
        }
      }
    }
    for (int i = 0; i < spans.size(); i++) {
      for (Span other : spans.subList(i + 1, spans.size())) {
        if (spans.get(i).conflictsWith(other)) {
          throw call.fault(
              pair(spans.get(i), other)
                  + " overlap, and one of them is written; the circuit keeps them apart, so pass"
                  + " separate objects");
        }
      }
    }
  }

  private static String pair(Span first, Span second) {
    return "'" + first.name() + "' and '" + second.name() + "'";
  }

  /** What is unusual about the arguments, and may explain a failure. */
  List<String> caveats() {
    return caveats;
  }

  List<Span> spans() {
    return spans;
  }

  Span array(int index) {
    return spans.get(index);
  }

  Span reference(Signature.Scalar scalar) {
    return spans.get(requireNonNull(references.get(scalar.origin())));
  }

  long[] inputs() {
    return signature.inputs().stream()
        .mapToLong(input -> isValue(input) ? bitsOf(input.origin()) & mask(input) : load(input))
        .toArray();
  }

  /** The outputs as memory holds them now. */
  long[] outputs(long result) {
    return signature.outputs().stream()
        .mapToLong(output -> isValue(output) ? result & mask(output) : load(output))
        .toArray();
  }

  /** The words of each array as memory holds them now. */
  long[][] arrays() {
    return spans.stream()
        .limit(signature.arrays().size())
        .map(span -> span.load(memory))
        .toArray(long[][]::new);
  }

  /** Runs {@code body} with accesses past an array wrapping as the array's port does. */
  long withPortAddressing(LongSupplier body) {
    var restore = new ArrayDeque<Runnable>();
    for (int i = 0; i < signature.arrays().size(); i++) {
      Span span = array(i);
      long pointer = span.pointer();
      if (memory.isLive(pointer)) {
        int width = signature.arrays().get(i).memory().addressWidth();
        int start = AddressSpace.offsetOf(pointer);
        var layout = new Layout("'" + span.name() + "'", start, span.word().type().bytes(), width);
        Layout own = memory.exchangeLayout(pointer, layout);
        restore.push(() -> memory.exchangeLayout(pointer, own));
      }
    }
    long result = body.getAsLong();
    restore.forEach(Runnable::run);
    return result;
  }

  static boolean isValue(Signature.Scalar scalar) {
    return scalar.passing() == Signature.Passing.VALUE;
  }

  private static long mask(Signature.Scalar scalar) {
    return scalar.type().mask();
  }

  private long load(Signature.Scalar scalar) {
    long[] words = reference(scalar).load(memory);
    return words.length == 0 ? 0 : words[0];
  }
}

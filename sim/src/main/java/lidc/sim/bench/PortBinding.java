package lidc.sim.bench;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Signature;
import lidc.ir.source.Location;
import lidc.sim.cdfg.AddressSpace;
import lidc.sim.cdfg.AddressSpace.Layout;
import lidc.sim.cdfg.HostCall;
import lidc.sim.cdfg.Interpreter;
import lidc.sim.libc.Queues;

/**
 * The ports of a signature, bound to the arguments and the memory of one call. No written span
 * overlaps another span.
 */
final class PortBinding {
  private final Signature signature;
  private final List<ScalarPort> inputs;
  private final List<ScalarPort> outputs;
  private final Interpreter interpreter;
  private final AddressSpace memory;
  private final HostCall call;

  /** The arrays in the signature's order, then the references. */
  private final List<Span> spans = new ArrayList<>();

  private final Map<Signature.Origin, Integer> references = new HashMap<>();
  private final Map<Integer, StreamArgument> streams = new TreeMap<>();
  private final List<String> caveats = new ArrayList<>();

  PortBinding(
      Signature signature, Function top, Interpreter interpreter, Queues queues, HostCall call) {
    this.signature = signature;
    this.interpreter = interpreter;
    this.memory = interpreter.memory();
    this.call = call;
    inputs = ScalarPort.of(signature.inputs(), top);
    outputs = ScalarPort.of(signature.outputs(), top);
    for (Signature.Array array : signature.arrays()) {
      if (array.isQueue()) {
        Queues.Queue queue = queues.at(bitsOf(array.origin()), call.location());
        streams.put(spans.size(), new StreamArgument(array, queue));
      } else if (array.memory().isStream()) {
        caveats.add(
            "'"
                + array.memory().name()
                + "' is a stream, so it must be accessed in order, each element once");
      }
      spans.add(Span.of(array, bitsOf(array.origin()), memory));
    }
    outputs.forEach(output -> bindReference(output, true));
    inputs.forEach(input -> bindReference(input, false));
    for (Span span : spans) {
      if (span.pointer() == 0) {
        caveats.add("the argument '" + span.name() + "' is a null pointer");
      }
    }
    separate();
    if (streams.keySet().stream().map(i -> spans.get(i).pointer()).distinct().count()
        < streams.size()) {
      throw call.fault(
          "one stream is passed twice; the circuit has ports for each, so pass separate streams");
    }
  }

  private void bindReference(ScalarPort port, boolean written) {
    if (port.isReference() && references.putIfAbsent(port.origin(), spans.size()) == null) {
      spans.add(Span.of(port, written, bitsOf(port.origin()), memory));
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

  /** The arguments that are streams, by their position among the arrays. */
  Map<Integer, StreamArgument> streams() {
    return streams;
  }

  List<Span> spans() {
    return spans;
  }

  Span array(int index) {
    return spans.get(index);
  }

  List<ScalarPort> outputs() {
    return outputs;
  }

  /** Where a port that is in memory lies. A struct that is passed by value shares no object. */
  Span spanOf(ScalarPort port) {
    return port.isReference()
        ? spans.get(requireNonNull(references.get(port.origin())))
        : Span.of(port, false, bitsOf(port.origin()), memory);
  }

  long[] inputs() {
    return inputs.stream()
        .flatMapToLong(
            port -> Arrays.stream(words(port, port.inMemory() ? 0 : bitsOf(port.origin()))))
        .toArray();
  }

  /** The outputs as memory holds them now. */
  List<Long> outputWords(Ending ending) {
    return outputs.stream()
        .flatMapToLong(
            port -> Arrays.stream(words(port, port.isStatus() ? ending.status() : ending.result())))
        .boxed()
        .toList();
  }

  /** The words of each array as memory holds them now. */
  long[][] arrays() {
    return spans.stream()
        .limit(signature.arrays().size())
        .map(span -> span.load(memory))
        .toArray(long[][]::new);
  }

  /**
   * Runs {@code body} on the arguments, with accesses past an array wrapping as the array's port
   * does.
   */
  Ending withPortAddressing(ToLongFunction<long[]> body) {
    long[] arguments = call.arguments();
    var restore = new ArrayDeque<Runnable>();
    for (int i = 0; i < signature.arrays().size(); i++) {
      Span span = array(i);
      long pointer = span.pointer();
      Signature.Array array = signature.arrays().get(i);
      int width = array.memory().elementAddressWidth();
      if (array.isQueue()) {
        continue;
      }
      if (array.origin() instanceof Signature.FromParameter parameter && isPartOfAnObject(span)) {
        arguments[parameter.index()] = isolate(span, width, restore);
      } else if (memory.isLive(pointer)) {
        int start = AddressSpace.offsetOf(pointer);
        var layout = new Layout("'" + span.name() + "'", start, span.type().bytes(), width);
        Layout own = memory.exchangeLayout(pointer, layout);
        restore.push(() -> memory.exchangeLayout(pointer, own));
      }
    }
    Ending ending = Ending.of(() -> body.applyAsLong(arguments));
    restore.forEach(Runnable::run);
    return ending;
  }

  private boolean isPartOfAnObject(Span span) {
    return !span.open()
        && span.count() > 0
        && (AddressSpace.offsetOf(span.pointer()) > 0 || memory.extent(span.end()) > 0);
  }

  /** Moves a sized array into an object of its own, so that no index reaches its neighbours. */
  private long isolate(Span span, int addressWidth, Deque<Runnable> restore) {
    int size = span.count() * span.type().bytes();
    Location at = call.location();
    long copy =
        memory.allocate(
            size, new Layout("'" + span.name() + "'", 0, span.type().bytes(), addressWidth), at);
    memory.write(copy, memory.read(span.pointer(), size, at), at);
    restore.push(
        () -> {
          if (span.written()) {
            memory.write(span.pointer(), memory.read(copy, size, at), at);
          }
          memory.release(copy);
        });
    return copy;
  }

  /** What memory holds for a port, or {@code value} if the port is not in memory. */
  private long[] words(ScalarPort port, long value) {
    return port.inMemory()
        ? Arrays.copyOf(spanOf(port).load(memory), port.type().lanes())
        : new long[] {value & port.type().wordMask()};
  }
}

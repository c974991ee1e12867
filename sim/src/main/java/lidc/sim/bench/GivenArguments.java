package lidc.sim.bench;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Variable;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;
import lidc.ir.source.Spelling;
import lidc.sim.cdfg.AddressSpace;
import lidc.sim.cdfg.AddressSpace.Layout;
import lidc.sim.cdfg.Interpreter;
import lidc.sim.libc.Queues;

/**
 * Stands in for a {@code main}: lays out the values that the user gives, and prints the results.
 */
final class GivenArguments {
  /** The room of an unsized array that is not given, unless a given one is longer. */
  private static final int SPARE_ELEMENTS = 1 << 16;

  /**
   * A name that the user may give.
   *
   * @param room the most elements; 0 if there is no bound
   */
  private record Port(
      String name, Signature.Origin origin, ElementType type, long room, boolean inMemory) {}

  private final Function top;
  private final Signature signature;
  private final Interpreter interpreter;
  private final Queues queues;
  private final Map<Signature.Array, Queues.Queue> streams = new HashMap<>();
  private final Diagnostics diagnostics;
  private final List<ScalarPort> outputs;
  private final Map<String, Port> ports = new LinkedHashMap<>();
  private final Map<String, long[]> given = new HashMap<>();
  private final Map<Signature.Origin, Span> spans = new HashMap<>();

  GivenArguments(
      Function top,
      Signature signature,
      Interpreter interpreter,
      Queues queues,
      Diagnostics diagnostics) {
    this.queues = queues;
    this.top = top;
    this.signature = signature;
    this.interpreter = interpreter;
    this.diagnostics = diagnostics;
    outputs =
        ScalarPort.of(signature.outputs(), top).stream().filter(port -> !port.isStatus()).toList();
    ScalarPort.of(signature.inputs(), top).forEach(this::declare);
    outputs.stream().filter(ScalarPort::isReference).forEach(this::declare);
    for (Signature.Array array : signature.arrays()) {
      String name = array.memory().name();
      ports.put(
          name,
          new Port(
              name,
              array.origin(),
              ElementType.of(array),
              array.isQueue() ? 0 : array.memory().depth(),
              true));
    }
  }

  private void declare(ScalarPort port) {
    ports.put(port.name(), portOf(port));
  }

  private static Port portOf(ScalarPort port) {
    return new Port(port.name(), port.origin(), port.type(), 1, port.inMemory());
  }

  /** Puts the values in memory, and gives the arguments of the call. */
  long[] layOut(List<String> assignments, UnaryOperator<String> files) {
    assignments.forEach(assignment -> assign(assignment, files));
    for (Signature.Scalar input : signature.inputs()) {
      if (input.offset() == 0 && !given.containsKey(input.name()) && isRequired(input)) {
        String name = input.name();
        diagnostics.error(
            top.location(),
            "there is no 'main', so '" + name + "' needs a value: give --arg " + name + "=VALUE");
      }
    }
    diagnostics.stopIfErrors();
    long[] arguments = new long[top.parameters().size()];
    for (Port port : ports.values()) {
      long[] words = given.getOrDefault(port.name(), new long[0]);
      long bits =
          signature.arrays().stream()
              .filter(array -> array.isQueue() && array.origin().equals(port.origin()))
              .findFirst()
              .map(stream -> enqueue(stream, words))
              .orElseGet(() -> port.inMemory() ? place(port, words) : words[0]);
      if (port.origin() instanceof Signature.FromParameter parameter) {
        arguments[parameter.index()] = bits;
      }
    }
    for (ScalarPort output : outputs) {
      if (!output.isReference() && output.origin() instanceof Signature.FromParameter hidden) {
        arguments[hidden.index()] = place(portOf(output), new long[0]);
      }
    }
    return arguments;
  }

  /** A defined global has its initial value, and what is also an output starts as zero. */
  private boolean isRequired(Signature.Scalar input) {
    boolean defined =
        input.origin() instanceof Signature.FromGlobal global
            && global.variable().storage() != Variable.Storage.EXTERNAL;
    return !defined
        && signature.outputs().stream().noneMatch(output -> output.origin().equals(input.origin()));
  }

  private void assign(String assignment, UnaryOperator<String> files) {
    int equals = assignment.indexOf('=');
    if (equals < 1) {
      throw reject(assignment, "expected NAME=VALUE or NAME=@FILE");
    }
    String name = assignment.substring(0, equals);
    String text = assignment.substring(equals + 1);
    Port port = ports.get(name);
    if (port == null) {
      String known = ports.isEmpty() ? "none" : String.join(", ", ports.keySet());
      throw reject(
          name,
          "'"
              + top.name()
              + "' has no such argument; it has "
              + known
              + Spelling.hint(name, ports.keySet()));
    }
    ValueList values =
        text.startsWith("@")
            ? ValueList.ofFile(name, text.substring(1), files.apply(text.substring(1)), diagnostics)
            : ValueList.ofText(name, text, diagnostics);
    long[] words = values.words(port.type(), port.room() == 0 ? Integer.MAX_VALUE : port.room());
    if (given.put(name, words) != null) {
      throw reject(name, "it is given twice");
    }
  }

  private InputRejectedException reject(String name, String message) {
    return diagnostics.fatal(Location.NONE, "--arg " + name + ": " + message);
  }

  /** The given tokens are one packet. */
  private long enqueue(Signature.Array stream, long[] words) {
    long pointer =
        interpreter
            .memory()
            .allocate(
                2 * Long.BYTES, Layout.unsized("'" + stream.memory().name() + "'"), top.location());
    Queues.Queue queue = queues.at(pointer, top.location());
    for (int i = 0; i < words.length; i++) {
      queue.waiting.add(new Queues.Token(words[i], i == words.length - 1));
    }
    streams.put(stream, queue);
    return pointer;
  }

  long unreadTokens() {
    return streams.entrySet().stream()
        .filter(stream -> stream.getKey().read())
        .mapToLong(stream -> stream.getValue().waiting.size())
        .sum();
  }

  private long place(Port port, long[] words) {
    AddressSpace memory = interpreter.memory();
    long count = port.room() > 0 ? port.room() : words.length / port.type().lanes();
    if (count == 0) {
      count = Math.max(SPARE_ELEMENTS, longestGiven());
    }
    long size = count * port.type().bytes();
    long pointer;
    if (port.origin() instanceof Signature.FromGlobal global) {
      pointer = interpreter.addressOf(global.variable());
      memory.grow(pointer, Math.toIntExact(size));
    } else {
      pointer = memory.allocate(size, Layout.unsized("'" + port.name() + "'"), top.location());
    }
    var span = new Span(port.name(), pointer, port.type(), (int) count, true, port.room() == 0);
    span.store(memory, words);
    spans.put(port.origin(), span);
    return pointer;
  }

  private int longestGiven() {
    return ports.values().stream()
        .filter(port -> given.containsKey(port.name()))
        .mapToInt(port -> requireNonNull(given.get(port.name())).length / port.type().lanes())
        .max()
        .orElse(1);
  }

  /** One line for each output. */
  String outputs(long result) {
    return outputs.stream()
        .map(
            port ->
                port.inMemory()
                    ? line(port.origin())
                    : "result = " + port.type().format(new long[] {result}, 0) + "\n")
        .collect(joining());
  }

  /** One line for each written array. */
  String writtenArrays() {
    return signature.arrays().stream()
        .filter(Signature.Array::written)
        .map(array -> array.isQueue() ? tokens(array) : line(array.origin()))
        .collect(joining());
  }

  private String tokens(Signature.Array stream) {
    return requireNonNull(streams.get(stream)).waiting.stream()
        .map(token -> ElementType.of(stream).format(new long[] {token.bits()}, 0))
        .collect(joining(", ", stream.memory().name() + " = ", "\n"));
  }

  private String line(Signature.Origin origin) {
    Span span = requireNonNull(spans.get(origin));
    long[] words = span.load(interpreter.memory());
    int lanes = span.type().lanes();
    int shown = words.length;
    int least = span.open() && !given.containsKey(span.name()) ? longestGiven() * lanes : shown;
    while (shown > least && words[shown - 1] == 0) {
      shown--;
    }
    return IntStream.range(0, (shown + lanes - 1) / lanes)
        .mapToObj(index -> span.type().format(words, index))
        .collect(joining(", ", span.name() + " = ", "\n"));
  }
}

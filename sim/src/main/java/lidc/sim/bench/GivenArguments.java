package lidc.sim.bench;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Variable;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;
import lidc.sim.cdfg.AddressSpace;
import lidc.sim.cdfg.AddressSpace.Layout;
import lidc.sim.cdfg.Interpreter;

/**
 * Stands in for a {@code main}: lays out the values that the user gives, and prints the results.
 */
final class GivenArguments {
  /** The room of an unsized array that is not given, unless a given one is longer. */
  private static final int SPARE_ELEMENTS = 1 << 16;

  /**
   * A name that the user may give.
   *
   * @param room the most values; 0 if there is no bound
   */
  private record Port(
      String name, Signature.Origin origin, WordType word, long room, boolean inMemory) {}

  private final Function top;
  private final Signature signature;
  private final Interpreter interpreter;
  private final Diagnostics diagnostics;
  private final Map<String, Port> ports = new LinkedHashMap<>();
  private final Map<String, long[]> given = new HashMap<>();
  private final Map<String, Span> spans = new HashMap<>();

  GivenArguments(
      Function top, Signature signature, Interpreter interpreter, Diagnostics diagnostics) {
    this.top = top;
    this.signature = signature;
    this.interpreter = interpreter;
    this.diagnostics = diagnostics;
    signature.inputs().forEach(this::declare);
    signature.outputs().stream().filter(o -> !PortBinding.isValue(o)).forEach(this::declare);
    for (Signature.Array array : signature.arrays()) {
      String name = array.memory().name();
      ports.put(
          name, new Port(name, array.origin(), WordType.of(array), array.memory().depth(), true));
    }
  }

  private void declare(Signature.Scalar scalar) {
    boolean inMemory = !PortBinding.isValue(scalar);
    ports.put(
        scalar.name(), new Port(scalar.name(), scalar.origin(), WordType.of(scalar), 1, inMemory));
  }

  /** Puts the values in memory, and gives the arguments of the call. */
  long[] layOut(List<String> assignments, UnaryOperator<String> files) {
    assignments.forEach(assignment -> assign(assignment, files));
    for (Signature.Scalar input : signature.inputs()) {
      if (!given.containsKey(input.name()) && isRequired(input)) {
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
      long bits = port.inMemory() ? place(port, words) : words[0];
      if (port.origin() instanceof Signature.FromParameter parameter) {
        arguments[parameter.index()] = bits;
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
      throw reject(name, "'" + top.name() + "' has no such argument; it has " + known);
    }
    ValueList values =
        text.startsWith("@")
            ? ValueList.ofFile(name, text.substring(1), files.apply(text.substring(1)), diagnostics)
            : ValueList.ofText(name, text, diagnostics);
    long[] words = values.words(port.word(), port.room() == 0 ? Long.MAX_VALUE : port.room());
    if (given.put(name, words) != null) {
      throw reject(name, "it is given twice");
    }
  }

  private InputRejectedException reject(String name, String message) {
    return diagnostics.fatal(Location.NONE, "--arg " + name + ": " + message);
  }

  private long place(Port port, long[] words) {
    AddressSpace memory = interpreter.memory();
    long count = port.room() > 0 ? port.room() : words.length;
    if (count == 0) {
      count = Math.max(SPARE_ELEMENTS, longestGiven());
    }
    long size = count * port.word().type().bytes();
    long pointer;
    if (port.origin() instanceof Signature.FromGlobal global) {
      pointer = interpreter.addressOf(global.variable());
      memory.grow(pointer, Math.toIntExact(size));
    } else {
      pointer = memory.allocate(size, Layout.unsized("'" + port.name() + "'"), top.location());
    }
    var span = new Span(port.name(), pointer, port.word(), (int) count, true, port.room() == 0);
    for (int i = 0; i < words.length; i++) {
      span.store(memory, i, words[i]);
    }
    spans.put(port.name(), span);
    return pointer;
  }

  private int longestGiven() {
    return given.values().stream().mapToInt(words -> words.length).max().orElse(1);
  }

  /** One line for each output and each written array. */
  String results(long result) {
    var text = new StringBuilder();
    for (Signature.Scalar output : signature.outputs()) {
      text.append(
          PortBinding.isValue(output)
              ? "result = " + WordType.of(output).format(result) + "\n"
              : line(output.name()));
    }
    for (Signature.Array array : signature.arrays()) {
      text.append(array.written() ? line(array.memory().name()) : "");
    }
    return text.toString();
  }

  private String line(String name) {
    Span span = requireNonNull(spans.get(name));
    long[] words = span.load(interpreter.memory());
    int shown = words.length;
    int least = span.open() && !given.containsKey(name) ? longestGiven() : shown;
    while (shown > least && words[shown - 1] == 0) {
      shown--;
    }
    return Arrays.stream(words, 0, shown)
        .mapToObj(span.word()::format)
        .collect(joining(", ", name + " = ", "\n"));
  }
}

package lidc.cli.cosim;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.cli.template.Template;
import lidc.ir.netlist.PortSlice;
import lidc.ir.ports.ArrayPins;
import lidc.ir.ports.ArrayPins.Access;
import lidc.ir.ports.Pin;
import lidc.ir.ports.PortMap;
import lidc.sim.port.Violation;
import lidc.verilog.print.ResetStyle;
import org.jspecify.annotations.Nullable;

/**
 * Writes the Verilog-2005 twin of {@link CircuitRunner}. It is one clocked block, which checks the
 * outputs of the cycle that ends and drives the inputs of the next. The text depends on the ports
 * and the sizes of the arrays alone; the calls come from the files of a {@link Recording}.
 *
 * <p>Its report is words and hexadecimal numbers: for each call, {@code call}, the cycles, the
 * results and the written arrays. The last entry is {@code end}, {@code late}, or {@code broken}
 * with a {@link Violation} and the numbers of a pin and a cycle.
 *
 * <p>The design's names appear only after {@code pin_}, so none can clash with the bench's own.
 */
final class VerilogBench {
  static final String REPORT = "report.txt";

  private static final String TEMPLATE = "bench.v";
  private static final Pattern ARGUMENT = Pattern.compile("#");

  private final PortMap ports;
  private final List<Pin> pins;
  private final Map<String, StringJoiner> parts = new HashMap<>();

  VerilogBench(PortMap ports, ResetStyle reset, int latency, IntUnaryOperator capacity) {
    this.ports = ports;
    pins = ports.pins();
    add("bench", moduleName());
    add("design", ports.moduleName());
    add("latency", Integer.toString(latency));
    add("vectors", Recording.VECTORS);
    add("report", REPORT);
    String level = reset == ResetStyle.SYNC_HIGH ? "resetting" : "!resetting";
    add("connections", ".#(#),", reset.port(), level);
    for (Pin pin : pins) {
      String initial = isHandshakeInput(pin) ? " = 0" : "";
      String kind = pin.isInput() ? "reg" : "wire";
      add("declarations", "# # ##;", kind, range(pin), wire(pin), initial);
    }
    ports
        .wholePorts()
        .forEach((port, slices) -> add("connections", ".#(#),", port.name(), joined(slices)));
    addControlChecks();
    ports.arguments().forEach(this::addArgument);
    ports.results().forEach(this::addResult);
    for (int i = 0; i < ports.arrays().size(); i++) {
      addArray(i, ports.arrays().get(i), capacity.applyAsInt(i));
    }
  }

  /** All modules of the design but the top have two underscores in their names. */
  String moduleName() {
    return ports.moduleName().equals("bench") ? "bench_" : "bench";
  }

  String text() throws IOException {
    return Template.fill(VerilogBench.class, TEMPLATE, parts);
  }

  private void addControlChecks() {
    List<Pin> controls = new ArrayList<>(List.of(PortMap.START_READY, PortMap.DONE_VALID));
    controls.addAll(ports.enables());
    for (Pin pin : controls) {
      check("in_reset", wire(pin) + " !== 1'b0", pin, Violation.HIGH_IN_RESET);
      check("always", unknown(pin), pin, Violation.UNKNOWN);
      if (pin.equals(PortMap.START_READY)) {
        check("during_call", wire(pin), pin, Violation.HIGH_DURING_CALL);
      } else {
        check("between_calls", wire(pin), pin, Violation.HIGH_BETWEEN_CALLS);
      }
    }
    Pin done = PortMap.DONE_VALID;
    check("while_done", "!" + wire(done), done, Violation.CHANGED_WHILE_WAITING);
  }

  private void addArgument(Pin pin) {
    String held = held(pin);
    add("load", "read_number; # = number;", held);
    add("drive", "# <= offering ? # : `NOISE;", wire(pin), held);
  }

  private void addResult(Pin pin) {
    String held = held(pin);
    check("at_done", unknown(pin), pin, Violation.UNKNOWN);
    add("at_done", "# = #;", held, wire(pin));
    check("while_done", wire(pin) + " !== " + held, pin, Violation.CHANGED_WHILE_WAITING);
    add("print", "$fdisplay(report, \"%0h\", #);", held);
  }

  private void addArray(int number, ArrayPins array, int capacity) {
    String words = "words" + number;
    String length = "length" + number;
    String range = "[" + (array.memory().width() - 1) + ":0]";
    String loop = "for (index = 0; index < " + length + "; index = index + 1)";
    add("declarations", "reg # # [0:#];", range, words, Math.max(capacity - 1, 1));
    add("declarations", "reg [63:0] #;", length);
    add("load", "read_number; # = number;", length);
    add("load", "# begin read_number; #[index] = number; end", loop, words);
    array.read().ifPresent(read -> addRead(read, array.write(), number));
    if (array.write().isPresent()) {
      addWrite(array.write().get(), words, length);
      add("print", "# $fdisplay(report, \"%0h\", #[index]);", loop, words);
    }
  }

  private void addRead(Access read, Optional<Access> write, int number) {
    String collides =
        write
            .map(
                port ->
                    wire(port.enable())
                        + " && "
                        + wire(port.address())
                        + " == "
                        + wire(read.address()))
            .orElse("1'b0");
    for (int lane = 0; lane < read.data().size(); lane++) {
      Pin data = read.data().get(lane);
      String answers = "answers_" + wire(data);
      String position = position(read, lane);
      add("declarations", "reg # # [0:LATENCY];", range(data), answers);
      add("serve", "#[oldest] = `NOISE;", answers);
      add(
          "serve",
          "if (# && !(#) && !(#))",
          wire(read.enable()),
          unknown(read.address()),
          collides);
      add(
          "serve",
          "  #[oldest] = # < length# ? words#[#] : 0;",
          answers,
          position,
          number,
          number,
          position);
      add("drive", "# <= #[oldest];", wire(data), answers);
    }
  }

  private void addWrite(Access write, String words, String length) {
    String enable = wire(write.enable());
    for (Pin pin : write.pins()) {
      if (!pin.equals(write.enable())) {
        check("during_call", enable + " && " + unknown(pin), pin, Violation.UNKNOWN);
      }
    }
    check("while_done", enable, write.enable(), Violation.WRITE_AFTER_DONE);
    for (int lane = 0; lane < write.data().size(); lane++) {
      String position = position(write, lane);
      String word = words + "[" + position + "]";
      String data = wire(write.data().get(lane));
      add("serve", "if (# && # < #)", enable, position, length);
      if (write.strobes().isEmpty()) {
        add("serve", "  # = #;", word, data);
      } else {
        Pin strobes = write.strobes().get(lane);
        add("serve", "  for (index = 0; index < #; index = index + 1)", strobes.width());
        add(
            "serve",
            "    if (#[index]) #[8 * index +: 8] = #[8 * index +: 8];",
            wire(strobes),
            word,
            data);
      }
    }
  }

  /** Where the bench keeps a lane of the element that a port addresses. */
  private static String position(Access port, int lane) {
    String address = wire(port.address());
    int lanes = port.data().size();
    return lanes == 1 ? address : "(" + address + " * 64'd" + lanes + " + " + lane + ")";
  }

  private static String joined(List<Pin> slices) {
    var wires = new ArrayDeque<String>();
    slices.forEach(slice -> wires.push(wire(slice)));
    return slices.size() == 1 ? wires.element() : "{" + String.join(",\n", wires) + "}";
  }

  /** Declares a copy of a pin's value. */
  private String held(Pin pin) {
    add("declarations", "reg # held_#;", range(pin), wire(pin));
    return "held_" + wire(pin);
  }

  private void check(String part, String failure, Pin pin, Violation violation) {
    add(part, "if (#) broken(\"#\", #);", failure, violation.name(), pins.indexOf(pin));
  }

  /** Adds a line to a hole of the template. Each {@code #} in it takes the next argument. */
  private void add(String part, String line, Object... arguments) {
    Iterator<Object> next = Arrays.asList(arguments).iterator();
    String text = ARGUMENT.matcher(line).replaceAll(unused -> quoted(next.next()));
    parts.computeIfAbsent(part, unused -> new StringJoiner("\n")).add(text);
  }

  private static String quoted(@Nullable Object text) {
    return Matcher.quoteReplacement(Objects.toString(text, ""));
  }

  private static boolean isHandshakeInput(Pin pin) {
    return pin.equals(PortMap.START_VALID) || pin.equals(PortMap.DONE_READY);
  }

  private static String unknown(Pin pin) {
    return "`UNKNOWN(" + wire(pin) + ")";
  }

  private static String wire(Pin pin) {
    PortSlice slice = pin.slice();
    return (slice.low() == 0 ? "pin_" : "pin" + slice.low() + "_") + slice.port();
  }

  private static String range(Pin pin) {
    return "[" + (pin.width() - 1) + ":0]";
  }
}

package lidc.cli.cosim;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import lidc.cli.template.Template;
import lidc.ir.ports.Pin;
import lidc.ir.ports.Pinout;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.netlist.Simulator;
import lidc.sim.netlist.Watcher;
import lidc.verilog.print.ResetStyle;
import org.jspecify.annotations.Nullable;

/**
 * Records the pins in a run on the built-in simulator, and repeats it on the Verilog. Every output
 * must be the same at every clock edge at which it matters.
 */
public final class PinCosimulation implements Watcher, AutoCloseable {
  private static final String VECTORS = "vectors.txt";
  private static final String EXPECTED = "expected.txt";
  private static final String REPORT = "report.txt";
  private static final Duration LIMIT = Duration.ofHours(1);

  private final OutsideSimulator simulator;
  private final Toolchain toolchain;
  private final Pinout ports;
  private final List<Pin> inputs;
  private final List<Pin> outputs;
  private final Map<Pin, Pin> validOf;
  private final Workspace workspace;
  private final Writer vectors;
  private final Writer expected;
  private long instants;
  private double seconds;

  public PinCosimulation(OutsideSimulator simulator, Pinout ports) throws IOException {
    this.simulator = simulator;
    this.ports = ports;
    toolchain = simulator.locate(Objects.requireNonNullElse(System.getenv("PATH"), ""));
    inputs = ports.inputs();
    outputs = ports.outputs();
    validOf = ports.guards();
    workspace = new Workspace(Path.of(System.getProperty("java.io.tmpdir")));
    vectors = Files.newBufferedWriter(workspace.file(VECTORS));
    expected = Files.newBufferedWriter(workspace.file(EXPECTED));
  }

  /** A line of vectors is reset, the inputs, and the clocks that rise. */
  @Override
  public void sample(Simulator running) {
    ToLongFunction<Pin> value = pin -> running.peek(pin.name());
    try {
      vectors
          .append(running.inReset() ? '1' : '0')
          .append(bits(inputs, value))
          .append(ports.clocks().isEmpty() ? "1" : bits(ports.clocks(), value))
          .append('\n');
      expected.append(bits(outputs, pin -> ports.promised(pin, value))).append('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    instants++;
  }

  /** Gives the first difference, if there is one. */
  public Optional<Diagnostic> replay(
      String verilog, ResetStyle reset, long seed, @Nullable Writer waveform) throws IOException {
    vectors.close();
    expected.close();
    String bench = ports.moduleName() + "__bench_";
    Files.writeString(workspace.file(Toolchain.DESIGN), verilog);
    Files.writeString(workspace.file(Toolchain.BENCH), bench(bench, reset));
    Toolchain.Simulation simulation =
        toolchain.build(
            workspace, new Toolchain.Request(bench, instants, seed, waveform != null, LIMIT));
    long begin = System.nanoTime();
    workspace.start(simulation.tool(), simulation.arguments()).await(LIMIT);
    seconds = (System.nanoTime() - begin) / 1e9;
    if (waveform != null) {
      try (Reader dump = Files.newBufferedReader(workspace.file(Toolchain.WAVEFORM))) {
        dump.transferTo(waveform);
      }
    }
    return compare();
  }

  public double seconds() {
    return seconds;
  }

  private Optional<Diagnostic> compare() throws IOException {
    try (BufferedReader wanted = Files.newBufferedReader(workspace.file(EXPECTED));
        BufferedReader given = Files.newBufferedReader(workspace.file(REPORT))) {
      for (long instant = 0; instant < instants; instant++) {
        String right = requireNonNull(wanted.readLine());
        String got = given.readLine();
        if (got == null || got.length() != right.length()) {
          return Optional.of(
              Diagnostic.error(
                  Location.NONE,
                  simulator.title() + " stopped at clock edge " + instant + " of " + instants));
        }
        int at = 0;
        for (Pin pin : outputs) {
          String ours = right.substring(at, at + pin.width());
          String theirs = got.substring(at, at + pin.width());
          if (!ours.equals(theirs)) {
            return Optional.of(
                Diagnostic.error(
                    ports.locations().getOrDefault(pin, Location.NONE),
                    "at clock edge "
                        + instant
                        + ", '"
                        + pin.name()
                        + "' is "
                        + theirs
                        + " in "
                        + simulator.title()
                        + ", and "
                        + ours
                        + " in the built-in simulator"));
          }
          at += pin.width();
        }
      }
    }
    return Optional.empty();
  }

  private String bench(String name, ResetStyle reset) throws IOException {
    int clocks = Math.max(1, ports.clocks().size());
    int top = clocks + inputs.stream().mapToInt(Pin::width).sum();
    var declarations = new StringJoiner("\n  ");
    var connections = new StringJoiner(",\n    ");
    connections.add(
        "." + reset.port() + "(" + (reset.isActiveLow() ? "!" : "") + "applied[" + top + "])");
    for (int i = 0; i < clocks; i++) {
      connections.add(
          "."
              + (ports.clocks().isEmpty() ? "clk" : ports.clocks().get(i).name())
              + "(clocks["
              + (clocks - 1 - i)
              + "])");
    }
    int high = top - 1;
    for (Pin pin : Stream.concat(inputs.stream(), outputs.stream()).toList()) {
      String given = "applied[" + high + ":" + (high + 1 - pin.width()) + "]";
      String value =
          validOf.containsKey(pin)
              ? wire(requireNonNull(validOf.get(pin)))
                  + " ? "
                  + given
                  + " : `UNPROMISED("
                  + given
                  + ")"
              : given;
      declarations.add(
          "wire ["
              + (pin.width() - 1)
              + ":0] "
              + wire(pin)
              + (pin.isInput() ? " = " + value : "")
              + ";");
      high -= pin.width();
    }
    var slices = new LinkedHashMap<String, ArrayDeque<String>>();
    ports
        .pins()
        .forEach(
            pin ->
                slices
                    .computeIfAbsent(pin.slice().port(), port -> new ArrayDeque<>())
                    .push(wire(pin)));
    slices.forEach(
        (port, wires) -> connections.add("." + port + "({" + String.join(", ", wires) + "})"));
    String shown =
        outputs.stream()
            .map(
                pin ->
                    validOf.containsKey(pin)
                        ? wire(requireNonNull(validOf.get(pin)))
                            + " ? "
                            + wire(pin)
                            + " : "
                            + pin.width()
                            + "'d0"
                        : wire(pin))
            .collect(joining(", "));
    return Template.fill(
        PinCosimulation.class,
        "stream_bench.v",
        Map.of(
            "bench",
            name,
            "design",
            ports.moduleName(),
            "last_input",
            Integer.toString(top),
            "last_clock",
            Integer.toString(clocks - 1),
            "idle",
            "{1'b1, " + top + "'d0}",
            "declarations",
            declarations.toString(),
            "connections",
            connections.toString(),
            "outputs",
            shown));
  }

  private static String wire(Pin pin) {
    return "port" + pin.slice().low() + "_" + pin.slice().port();
  }

  private static String bits(List<Pin> pins, ToLongFunction<Pin> values) {
    var text = new StringBuilder();
    for (Pin pin : pins) {
      long value = values.applyAsLong(pin);
      for (int bit = pin.width() - 1; bit >= 0; bit--) {
        text.append((value >>> bit) & 1);
      }
    }
    return text.toString();
  }

  @Override
  public void close() throws IOException {
    try (workspace;
        vectors) {
      expected.close();
    }
  }
}

package lidc.cli.cosim;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import lidc.ir.ports.PortMap;
import lidc.sim.call.KernelRunner;
import lidc.sim.port.CircuitRunner;
import lidc.sim.port.RunSettings;
import lidc.sim.port.Stalls;
import lidc.verilog.print.ResetStyle;
import org.jspecify.annotations.Nullable;

/**
 * Passes calls on to a circuit and records them; {@link #replay} then repeats them all on its
 * Verilog. Closing it removes every file and process. A tool that is missing, fails or hangs, and a
 * temporary file that cannot be written, are each a {@link ToolFailedException}.
 */
public final class Cosimulation implements KernelRunner {
  // Time limits serve only against a tool that hangs, so they are far above any real need.
  private static final Duration LEAST_LIMIT = Duration.ofMinutes(10);
  private static final double MILLISECONDS_PER_EDGE_AND_BYTE = 1e-4;
  private static final double NANOSECONDS = 1e9;

  private final OutsideSimulator simulator;
  private final Toolchain toolchain;
  private final CircuitRunner circuit;
  private final PortMap ports;
  private final RunSettings settings;
  private final Stalls stalls;
  private final Workspace workspace;
  private final Recording recording;
  private final Transcript transcript;
  private double seconds;

  /** Finds the tools at once. The circuit has these ports and settings, and has made no call. */
  public Cosimulation(
      OutsideSimulator simulator, CircuitRunner circuit, PortMap ports, RunSettings settings) {
    this(
        simulator,
        circuit,
        ports,
        settings,
        Objects.toString(System.getenv("PATH"), ""),
        temporaryFolder());
  }

  Cosimulation(
      OutsideSimulator simulator,
      CircuitRunner circuit,
      PortMap ports,
      RunSettings settings,
      String searchPath,
      Path temporaryFolder) {
    this.simulator = simulator;
    this.circuit = circuit;
    this.ports = ports;
    this.settings = settings;
    toolchain = simulator.locate(searchPath);
    stalls = new Stalls(settings);
    try {
      workspace = new Workspace(temporaryFolder);
    } catch (IOException e) {
      throw unusableFiles(e);
    }
    try {
      recording = new Recording(workspace, ports);
      transcript = new Transcript(workspace);
    } catch (IOException e) {
      workspace.close();
      throw unusableFiles(e);
    }
  }

  /** A call that fails is recorded too, so that a replay can show it in a waveform. */
  @Override
  public Outcome call(long[] inputs, long[][] arrays) {
    try {
      recording.addStimulus(stalls.next(), inputs, arrays);
      long before = circuit.edges();
      Outcome outcome;
      try {
        outcome = circuit.call(inputs, arrays);
      } finally {
        recording.addDuration(circuit.edges() - before);
      }
      recording.addOutcome(outcome, arrays);
      transcript.addCall(outcome.printed());
      return outcome;
    } catch (IOException e) {
      throw unusableFiles(e);
    }
  }

  /**
   * Ends the recording, and repeats it on the circuit's Verilog.
   *
   * @param waveform takes the outside simulator's VCD, also if a check fails. The caller closes it,
   *     and a failed write to it is an {@link UncheckedIOException}.
   * @throws CheckFailedException at the first difference, or if the Verilog breaks the protocol
   */
  public void replay(String verilog, ResetStyle reset, @Nullable Writer waveform) {
    try {
      recording.close();
      Toolchain.Simulation simulation = build(verilog, reset, waveform != null);
      double work = circuit.edges() * (1 + verilog.length() * MILLISECONDS_PER_EDGE_AND_BYTE);
      long begin = System.nanoTime();
      workspace
          .start(simulation.tool(), simulation.arguments())
          .await(LEAST_LIMIT.plusMillis((long) work + recording.words()));
      seconds = (System.nanoTime() - begin) / NANOSECONDS;
      if (waveform != null) {
        copyWaveform(simulation.tool(), waveform);
      }
      compare(simulation.tool());
      if (simulator.prints()) {
        transcript.check(ports.signature().name(), simulator.title());
      }
    } catch (IOException e) {
      throw unusableFiles(e);
    }
  }

  /** The time that the outside simulator ran, without its build. */
  public double seconds() {
    return seconds;
  }

  @Override
  public void close() {
    try (workspace;
        transcript) {
      recording.close();
    } catch (IOException e) {
      throw unusableFiles(e);
    }
  }

  private Toolchain.Simulation build(String verilog, ResetStyle reset, boolean waveform)
      throws IOException {
    var bench = new VerilogBench(ports, reset, settings.memoryLatency(), recording::capacity);
    Files.writeString(workspace.file(Toolchain.BENCH), Transcript.REDIRECTION + bench.text());
    Files.writeString(workspace.file(Toolchain.DESIGN), verilog);
    Duration limit = LEAST_LIMIT.plusMillis(verilog.length());
    return toolchain.build(
        workspace,
        new Toolchain.Request(
            bench.moduleName(), circuit.edges(), settings.seed(), waveform, limit));
  }

  private void compare(Tool tool) throws IOException {
    try (BufferedReader report = openOutput(tool, VerilogBench.REPORT);
        var expected =
            new DataInputStream(
                new BufferedInputStream(
                    Files.newInputStream(workspace.file(Recording.EXPECTED))))) {
      new Comparison(ports, simulator.title(), tool, report, expected)
          .check(recording.endedCalls());
    }
  }

  /** Leaves out the date, so that equal runs give equal files. */
  private void copyWaveform(Tool tool, Writer out) throws IOException {
    try (BufferedReader in = openOutput(tool, Toolchain.WAVEFORM)) {
      boolean inDate = false;
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        inDate |= line.startsWith("$date");
        if (!inDate) {
          writeLine(out, line);
        }
        inDate = inDate && !line.contains("$end");
      }
    }
  }

  private BufferedReader openOutput(Tool tool, String name) throws IOException {
    if (!Files.exists(workspace.file(name))) {
      throw tool.failure("ended without writing " + name, "");
    }
    return Files.newBufferedReader(workspace.file(name), StandardCharsets.ISO_8859_1);
  }

  private static void writeLine(Writer out, String line) {
    try {
      out.append(line).append('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Path temporaryFolder() {
    String chosen = Objects.toString(System.getenv("TMPDIR"), "");
    return Path.of(chosen.isEmpty() ? System.getProperty("java.io.tmpdir") : chosen);
  }

  private static ToolFailedException unusableFiles(IOException cause) {
    return new ToolFailedException(
        "cannot use the temporary files of the cosimulation (TMPDIR chooses their folder)", cause);
  }
}

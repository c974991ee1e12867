package lidc.cli;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Optional;
import lidc.cli.cosim.Cosimulation;
import lidc.cli.cosim.OutsideSimulator;
import lidc.cli.cosim.PinCosimulation;
import lidc.cli.output.RunReport;
import lidc.cli.pipeline.Design;
import lidc.cli.system.SystemBench;
import lidc.cli.system.SystemDesign;
import lidc.cli.system.SystemRun;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Spelling;
import lidc.sim.call.CheckFailedException;
import lidc.sim.port.CircuitRunner;
import lidc.sim.port.ClockedRunner;
import lidc.sim.port.RunSettings;
import lidc.sim.stream.StreamRunner;
import lidc.verilog.print.ResetStyle;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** {@code lidc cosim}: the run of {@code sim}, and then the same calls on the Verilog. */
@Command(
    description =
        "Make the run of sim on the Verilog too, and check that values and cycles are equal.")
final class CosimCommand extends SimCommand {
  @Option(
      names = "--simulator",
      paramLabel = "NAME",
      converter = SimulatorName.class,
      description =
          "icarus (default) or verilator; yosys-xc7 or yosys-ice40 for Icarus after synthesis.")
  OutsideSimulator outside = OutsideSimulator.ICARUS;

  static final class SimulatorName implements ITypeConverter<OutsideSimulator> {
    @Override
    public OutsideSimulator convert(String name) {
      List<OutsideSimulator> known = List.of(OutsideSimulator.values());
      return known.stream()
          .filter(simulator -> simulator.toString().equalsIgnoreCase(name))
          .findFirst()
          .orElseThrow(
              () ->
                  new TypeConversionException(
                      "expected one of "
                          + known
                          + " but was '"
                          + name
                          + "'"
                          + Spelling.hint(name, known.stream().map(Object::toString).toList())));
    }
  }

  @Override
  void checkUsage() {
    super.checkUsage();
    UsageException.require(
        !vcd.isLimited(),
        "an outside simulator writes its whole waveform; give --vcd-signals and --vcd-cycles to sim");
  }

  @Override
  SystemRun simulate(
      SystemDesign design, SystemBench checks, StreamRunner simulator, @Nullable Writer waveform)
      throws IOException {
    try (var cosimulation = new PinCosimulation(outside, design.ports().pinout())) {
      simulator.watch(cosimulation);
      SystemRun run = checks.run(simulator);
      return run.with(
          replay(
              cosimulation, run.report(), design.verilog(), design.settings().reset(), waveform));
    }
  }

  private RunReport replay(
      PinCosimulation pins,
      RunReport report,
      String verilog,
      ResetStyle reset,
      @Nullable Writer waveform)
      throws IOException {
    Optional<Diagnostic> difference =
        report.failure() == null || waveform != null
            ? pins.replay(verilog, reset, world.seed, waveform)
            : Optional.empty();
    return difference
        .filter(unused -> report.failure() == null)
        .map(report::failing)
        .orElse(report)
        .on(outside.title(), pins.seconds());
  }

  @Override
  RunReport simulate(
      Design design,
      CheckedRun run,
      ClockedRunner simulator,
      RunSettings settings,
      @Nullable Writer waveform)
      throws IOException {
    if (!(simulator instanceof CircuitRunner calls)) {
      try (var cosimulation = new PinCosimulation(outside, design.pinout())) {
        simulator.watch(cosimulation);
        RunReport report = check(design, run, simulator);
        return replay(cosimulation, report, design.verilog(), design.settings().reset(), waveform);
      }
    }
    try (var cosimulation = new Cosimulation(outside, calls, design.ports(), settings)) {
      RunReport report = check(design, run, cosimulation);
      try {
        if (report.failure() == null || waveform != null) {
          cosimulation.replay(design.verilog(), design.settings().reset(), waveform);
        }
      } catch (CheckFailedException e) {
        report = report.failure() == null ? report.failing(e.diagnostic()) : report;
      }
      return report.on(outside.title(), cosimulation.seconds());
    }
  }
}

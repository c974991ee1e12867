package lidc.cli;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Optional;
import lidc.cli.cosim.Cosimulation;
import lidc.cli.cosim.OutsideSimulator;
import lidc.cli.cosim.StreamCosimulation;
import lidc.cli.output.RunReport;
import lidc.cli.pipeline.Design;
import lidc.cli.system.SystemBench;
import lidc.cli.system.SystemDesign;
import lidc.cli.system.SystemRun;
import lidc.ir.source.Diagnostic;
import lidc.sim.call.CheckFailedException;
import lidc.sim.port.CircuitRunner;
import lidc.sim.port.RunSettings;
import lidc.sim.stream.StreamRunner;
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
                      "expected one of " + known + " but was '" + name + "'"));
    }
  }

  @Override
  SystemRun simulate(
      SystemDesign design, SystemBench checks, StreamRunner simulator, @Nullable Writer waveform)
      throws IOException {
    try (var cosimulation = new StreamCosimulation(outside, design.ports())) {
      simulator.watch(cosimulation);
      SystemRun run = checks.run(simulator);
      RunReport report = run.report();
      if (report.failure() == null || waveform != null) {
        Optional<Diagnostic> difference =
            cosimulation.replay(design.verilog(), design.settings().reset(), seed, waveform);
        report =
            report.failure() == null && difference.isPresent()
                ? report.failing(difference.get())
                : report;
      }
      return run.with(report.on(outside.title(), cosimulation.seconds()));
    }
  }

  @Override
  RunReport simulate(
      Design design,
      CheckedRun run,
      CircuitRunner simulator,
      RunSettings settings,
      @Nullable Writer waveform) {
    try (var cosimulation = new Cosimulation(outside, simulator, design.ports(), settings)) {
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

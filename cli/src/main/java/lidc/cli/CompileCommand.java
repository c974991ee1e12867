package lidc.cli;

import java.util.ArrayList;
import java.util.List;
import lidc.analysis.place.Phases;
import lidc.analysis.rate.LoopRate;
import lidc.cli.output.CompileReport;
import lidc.cli.output.ControlReport;
import lidc.cli.output.DependencyFile;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.cli.output.OutputFiles;
import lidc.cli.output.TimingReport;
import lidc.cli.pipeline.Design;
import lidc.cli.pipeline.Pipeline;
import lidc.cli.profile.PhaseReport;
import lidc.cli.system.RateFindings;
import lidc.cli.system.SystemDesign;
import lidc.cli.system.SystemReport;
import lidc.ir.netlist.NetModule;
import lidc.ir.target.Target;
import lidc.verilog.link.Crossing;
import lidc.verilog.system.SystemNetlist;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lidc compile}. */
@Command(description = "Write one self-contained Verilog-2005 file.")
final class CompileCommand extends CircuitCommand {
  @Option(
      names = "-o",
      paramLabel = "FILE",
      description = "The Verilog file (default: the module's name and .v); - is standard output.")
  @Nullable String output;

  @Option(
      names = "--sdc",
      paramLabel = "FILE",
      description = "Write the constraints of a system's clocks and crossings.")
  @Nullable String sdc;

  @Mixin final AreaOptions area = new AreaOptions();

  @Option(names = "--critical-path", description = "Show the longest path, at its source lines.")
  boolean showsCriticalPath;

  @Mixin final DriverOptions driver = new DriverOptions();

  @Mixin final PhaseOptions phases = new PhaseOptions();

  @Override
  void checkUsage() {
    phases.check(circuit.buffers);
    driver.check(circuit.bus);
    UsageException.require(
        isSystem() ? !phases.wanted : sdc == null, "--sdc takes a system, and --phases takes C");
    UsageException.require(
        !phases.wanted || !OutputFiles.STANDARD_OUTPUT.equals(output),
        "--phases writes several files, so -o must name one");
  }

  @Override
  String earlyOutput() {
    return output == null ? super.earlyOutput() : output;
  }

  @Override
  String product(String moduleName) {
    return output == null ? super.product(moduleName) : output;
  }

  @Override
  int finish(Design design, Invocation invocation) {
    List<LoopRate> rates = invocation.passes().timed("loop-rates", design::loopRates);
    var control = new ControlReport(design);
    rates.stream().map(control::remark).forEach(invocation.diagnostics()::report);
    control.remarks().forEach(invocation.diagnostics()::report);
    TimingReport timing = invocation.passes().timed("critical-path", () -> TimingReport.of(design));
    timing.report(showsCriticalPath, invocation.diagnostics());
    invocation
        .files()
        .write(
            product(design.moduleName()),
            invocation.passes().timed("print-verilog", design::verilog));
    driver.write(design, product(design.moduleName()), invocation);
    Json estimate = area(design.module(), design.settings().target(), invocation);
    var findings =
        new Findings(
            json == null ? new Json() : CompileReport.json(design, rates, timing, estimate));
    if (phases.wanted) {
      writePhases(design, findings, invocation);
    }
    if (json != null) {
      invocation.files().write(json, findings.json().print());
    }
    return ExitCode.DONE;
  }

  @Override
  int finish(SystemDesign design, Invocation invocation) {
    SystemNetlist netlist = invocation.passes().timed("build-netlist", design::netlist);
    Json document =
        SystemReport.json(design, area(netlist.module(), design.settings().target(), invocation));
    invocation.diagnostics().report(RateFindings.remark(design, document));
    TimingReport timing =
        TimingReport.of(
            design.network(), design.ports(), netlist.module(), design.settings().target());
    timing.report(showsCriticalPath, invocation.diagnostics());
    document.withAll(timing.json());
    invocation.files().write(product(design.ports().moduleName()), design.verilog(netlist));
    if (sdc != null) {
      invocation
          .files()
          .write(
              sdc,
              Crossing.constraints(design.network().clocks(), design.settings().reset())
                  + netlist.crossingConstraints());
    }
    if (json != null) {
      invocation.files().write(json, document.print());
    }
    return ExitCode.DONE;
  }

  /** Estimates the area only if it is asked for. */
  private Json area(NetModule module, Target target, Invocation invocation) {
    return area.wanted || json != null ? area.report(module, target, invocation) : new Json();
  }

  private void writePhases(Design design, Findings findings, Invocation invocation) {
    Phases placed = design.buffers().phases();
    var pipeline = new Pipeline(design.settings(), invocation.passes(), invocation.diagnostics());
    var files = new ArrayList<String>();
    for (Phases.Phase phase : placed.phases()) {
      String file =
          DependencyFile.sibling(
              product(design.moduleName()), ".phase" + (files.size() + 1) + ".v");
      invocation
          .files()
          .write(file, pipeline.rebuild(design, phase.choice().allocation()).verilog());
      files.add(file);
    }
    PhaseReport.add(findings, placed, phases.cost, files);
    invocation.err().print(sources.quiet ? "" : findings.text());
  }
}

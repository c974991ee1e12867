package lidc.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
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
import lidc.ir.system.Clock;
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
      description = "Write the constraints of the clocks, and of any crossings between them.")
  @Nullable String sdc;

  @Option(names = "--xdc", paramLabel = "FILE", description = "The same, for Vivado.")
  @Nullable String xdc;

  @Mixin final TestbenchOptions testbench = new TestbenchOptions();

  @Mixin final AreaOptions area = new AreaOptions();

  @Option(names = "--critical-path", description = "Show the longest path, at its source lines.")
  boolean showsCriticalPath;

  @Mixin final DriverOptions driver = new DriverOptions();

  @Mixin final PhaseOptions phases = new PhaseOptions();

  @Override
  void checkUsage() {
    phases.check(circuit.buffers);
    testbench.check(isSystem());
    driver.check(circuit.bus);
    UsageException.require(
        byproducts().isEmpty() || !stopsEarly(),
        "-E and --stop-after give no circuit for --testbench, --sdc or --xdc");
    UsageException.require(!isSystem() || !phases.wanted, "--phases takes C");
    UsageException.require(
        !phases.wanted || !OutputFiles.STANDARD_OUTPUT.equals(output),
        "--phases writes several files, so -o must name one");
  }

  @Override
  boolean runsMain() {
    return testbench.file != null;
  }

  @Override
  List<String> byproducts() {
    return Stream.concat(testbench.products().stream(), constraintFiles())
        .filter(file -> !file.equals(OutputFiles.STANDARD_OUTPUT))
        .toList();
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
    String verilog = invocation.passes().timed("print-verilog", design::verilog);
    invocation.files().writeProduct(product(design.moduleName()), verilog);
    var clock = new Clock("", design.settings().period(), 0, "");
    writeConstraints(Crossing.constraints(List.of(clock), design.settings().reset()), invocation);
    driver.write(design, product(design.moduleName()), invocation);
    Json estimate = area(design.module(), design.settings().target(), invocation);
    var findings =
        new Findings(
            json == null ? new Json() : CompileReport.json(design, rates, timing, estimate));
    if (phases.wanted) {
      writePhases(design, findings, invocation);
    }
    invocation.results().document = findings.json();
    return testbench.write(design, verilog, bench, invocation);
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
    String verilog = design.verilog(netlist);
    invocation.files().writeProduct(product(design.ports().moduleName()), verilog);
    writeConstraints(
        Crossing.constraints(design.network().clocks(), design.settings().reset())
            + netlist.crossingConstraints(),
        invocation);
    invocation.results().document = document;
    return testbench.write(design, verilog, bench, invocation);
  }

  private Stream<String> constraintFiles() {
    return Stream.concat(Stream.ofNullable(sdc), Stream.ofNullable(xdc));
  }

  private void writeConstraints(String commands, Invocation invocation) {
    constraintFiles().forEach(file -> invocation.files().writeProduct(file, commands));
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
          .writeProduct(file, pipeline.rebuild(design, phase.choice().allocation()).verilog());
      files.add(file);
    }
    PhaseReport.add(findings, placed, phases.cost, files);
    invocation.err().print(sources.quiet ? "" : findings.text());
  }
}

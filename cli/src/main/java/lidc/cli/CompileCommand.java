package lidc.cli;

import java.util.ArrayList;
import java.util.List;
import lidc.analysis.place.Phases;
import lidc.analysis.rate.LoopRate;
import lidc.cli.output.CompileReport;
import lidc.cli.output.DependencyFile;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;
import lidc.cli.output.OutputFiles;
import lidc.cli.pipeline.Design;
import lidc.cli.pipeline.Pipeline;
import lidc.cli.profile.PhaseReport;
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

  @Mixin final PhaseOptions phases = new PhaseOptions();

  @Override
  void checkUsage() {
    phases.check(circuit.buffers);
    UsageException.require(
        !phases.wanted || !OutputFiles.STANDARD_OUTPUT.equals(output),
        "--phases writes several files, so -o must name one");
  }

  @Override
  String earlyOutput() {
    return output == null ? super.earlyOutput() : output;
  }

  @Override
  String product(Design design) {
    return output == null ? super.product(design) : output;
  }

  @Override
  int finish(Design design, Invocation invocation) {
    List<LoopRate> rates = invocation.passes().timed("loop-rates", design::loopRates);
    rates.forEach(rate -> invocation.diagnostics().report(LoopReport.remark(rate)));
    invocation
        .files()
        .write(product(design), invocation.passes().timed("print-verilog", design::verilog));
    var findings = new Findings(json == null ? new Json() : CompileReport.json(design, rates));
    if (phases.wanted) {
      writePhases(design, findings, invocation);
    }
    if (json != null) {
      invocation.files().write(json, findings.json().print());
    }
    return ExitCode.DONE;
  }

  private void writePhases(Design design, Findings findings, Invocation invocation) {
    Phases placed = design.buffers().phases();
    var pipeline = new Pipeline(design.settings(), invocation.passes(), invocation.diagnostics());
    var files = new ArrayList<String>();
    for (Phases.Phase phase : placed.phases()) {
      String file = DependencyFile.sibling(product(design), ".phase" + (files.size() + 1) + ".v");
      invocation
          .files()
          .write(file, pipeline.rebuild(design, phase.choice().allocation()).verilog());
      files.add(file);
    }
    PhaseReport.add(findings, placed, phases.cost, files);
    invocation.err().print(sources.quiet ? "" : findings.text());
  }
}

package lidc.cli;

import java.util.List;
import lidc.analysis.rate.LoopRate;
import lidc.cli.output.CompileReport;
import lidc.cli.output.LoopReport;
import lidc.cli.pipeline.Design;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code lidc compile}. */
@Command(description = "Write one self-contained Verilog-2005 file.")
final class CompileCommand extends CircuitCommand {
  @Option(
      names = "-o",
      paramLabel = "FILE",
      description = "The Verilog file (default: the module's name and .v); - is standard output.")
  @Nullable String output;

  @Override
  void checkUsage(List<String> mainArguments) {
    UsageException.require(
        mainArguments.isEmpty(), "compile does not run main, so nothing may follow --");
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
    if (json != null) {
      invocation.files().write(json, CompileReport.json(design, rates).print());
    }
    return ExitCode.DONE;
  }
}

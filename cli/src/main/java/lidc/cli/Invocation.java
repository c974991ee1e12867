package lidc.cli;

import lidc.ir.source.Diagnostics;
import java.util.List;
import lidc.cli.output.OutputFiles;
import lidc.cli.pipeline.PassRunner;
import java.io.PrintStream;

/** What one run of a command works with. */
record Invocation(PrintStream out, PrintStream err, Diagnostics diagnostics, OutputFiles files, PassRunner passes, List<String> mainArguments) {}

package lidc.cli;

import java.io.PrintStream;
import java.util.List;
import lidc.cli.output.OutputFiles;
import lidc.cli.pipeline.PassRunner;
import lidc.ir.source.Diagnostics;

/** What one run of a command works with. */
record Invocation(
    StandardInput input,
    PrintStream out,
    PrintStream err,
    Diagnostics diagnostics,
    OutputFiles files,
    PassRunner passes,
    List<String> mainArguments,
    Results results) {}

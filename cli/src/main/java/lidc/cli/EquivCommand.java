package lidc.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import lidc.cli.check.Check;
import lidc.cli.equiv.Comparison;
import lidc.cli.equiv.Limits;
import lidc.cli.equiv.Side;
import lidc.cli.equiv.TraceComparison;
import lidc.cli.equiv.Verdict;
import lidc.cli.equiv.Witness;
import lidc.cli.output.Json;
import lidc.cli.output.OutputFiles;
import lidc.cli.pipeline.Design;
import lidc.cli.system.SystemDesign;
import lidc.frontend.text.TextFile;
import lidc.ir.ports.PortRoles;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.sim.trace.TraceFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;

/** {@code lidc equiv}. */
@Command(
    description =
        "Prove that two builds give the same values, whatever their timing: C files, systems (FILE.lid) or Verilog (FILE.v). Or compare two traces.",
    footer = "%nWith one FILE, both sides are built from it, and differ by --with-a and --with-b.")
final class EquivCommand extends CircuitCommand {
  private static final String WITH_A = "--with-a";
  private static final String WITH_B = "--with-b";
  private static final int SNIFFED_BYTES = 256;
  private static final int LARGEST_TRACE = 1 << 30;

  @Option(
      names = WITH_A,
      paramLabel = "OPTIONS",
      parameterConsumer = VariantOptions.NextWord.class,
      description = "More options and files for the first side, such as \"-O0\".")
  List<String> forFirst = new ArrayList<>();

  @Option(
      names = WITH_B,
      paramLabel = "OPTIONS",
      parameterConsumer = VariantOptions.NextWord.class,
      description = "The same for the second.")
  List<String> forSecond = new ArrayList<>();

  @Mixin final EquivOptions limits = new EquivOptions();

  @Option(names = "--vcd", paramLabel = "FILE", description = "Write a difference as a waveform.")
  @Nullable String vcd;

  @Override
  void checkUsage() {
    limits.check();
    UsageException.require(
        sources.files.size() == 2
            || (sources.files.size() == 1 && !(forFirst.isEmpty() && forSecond.isEmpty())),
        "equiv takes two files; or one, with " + WITH_A + " or " + WITH_B);
    UsageException.require(
        dot == null
            && html.file == null
            && !sources.writeDependencies
            && sources.dependencyFile == null,
        "equiv takes no --dot, --html, -MD or -MF");
    UsageException.require(!OutputFiles.STANDARD_OUTPUT.equals(vcd), "--vcd takes a file");
  }

  @Override
  boolean buildsOneCircuit() {
    return false;
  }

  @Override
  int execute(Invocation invocation) {
    List<Path> files = List.of(sources.files.get(0), sources.files.get(sources.files.size() - 1));
    boolean isOneFile = files.get(0).equals(files.get(1));
    List<String> labels =
        isOneFile ? List.of("A", "B") : files.stream().map(Path::toString).toList();
    Json document = Json.document().with("a", labels.get(0)).with("b", labels.get(1));
    Verdict verdict;
    if (files.stream().anyMatch(EquivCommand::isTrace)) {
      var comparison =
          new TraceComparison(
              labels,
              readTrace(files.get(0), invocation.diagnostics()),
              readTrace(files.get(1), invocation.diagnostics()));
      verdict = comparison.verdict();
      document.withAll(comparison.details());
    } else {
      ParseResult command = requireNonNull(spec).commandLine().getParseResult();
      var first =
          new EquivSide(labels.get(0), files.get(0), command, WITH_A, String.join(" ", forFirst));
      var second =
          new EquivSide(labels.get(1), files.get(1), command, WITH_B, String.join(" ", forSecond));
      Side a = first.build(bench, invocation);
      Side b = second.build(bench, invocation);
      Limits given = limits.limits(PortRoles.of(a.module()));
      verdict = invocation.passes().timed("compare", () -> Comparison.of(a, b, given));
    }
    return report(verdict, document, invocation);
  }

  private static boolean isTrace(Path file) {
    if (file.toString().endsWith(".trace") || !Files.isRegularFile(file)) {
      return file.toString().endsWith(".trace");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return TraceFile.isTrace(TextFile.of("", in.readNBytes(SNIFFED_BYTES)).bytes());
    } catch (IOException unreadable) {
      // The reader that is tried in its place names the cause.
      return false;
    }
  }

  private static TraceFile readTrace(Path file, Diagnostics diagnostics) {
    TextFile text =
        TextFile.read(file, Location.ofFile(file.toString()), LARGEST_TRACE, diagnostics);
    return TraceFile.read(text.name(), text.text().lines().iterator(), diagnostics);
  }

  private int report(Verdict verdict, Json document, Invocation invocation) {
    int exitCode =
        switch (verdict.kind()) {
          case PROVEN, EQUAL -> ExitCode.DONE;
          case DIFFERENT, INCOMPATIBLE -> ExitCode.CHECK_FAILED;
          case BOUNDED, UNDECIDED, INCOMPLETE -> ExitCode.UNDECIDED;
        };
    var text = new StringBuilder(verdict.kind().word() + ": " + verdict.text() + "\n");
    verdict.notes().forEach(note -> text.append("  ").append(note).append('\n'));
    if (!verdict.skipped().isEmpty()) {
      text.append("  skipped, as the same in both: " + String.join(", ", verdict.skipped()) + "\n");
    }
    limits.assumptions.forEach(range -> text.append("  assuming ").append(range).append('\n'));
    (OutputFiles.STANDARD_OUTPUT.equals(json) ? invocation.err() : invocation.out()).print(text);
    document
        .with("ok", exitCode == ExitCode.DONE)
        .with("verdict", verdict.kind().word())
        .with("message", verdict.text())
        .with("notes", verdict.notes())
        .with("skipped", verdict.skipped());
    if (verdict.kind() == Verdict.Kind.BOUNDED) {
      document.with("cycles", verdict.cycles());
    }
    Witness witness = verdict.witness();
    if (witness != null) {
      document.with("difference", witness.json());
      if (vcd != null) {
        invocation.files().stream(vcd, out -> witness.writeWaveform(requireNonNull(out)));
      }
    }
    List<Diagnostic> faults =
        exitCode == ExitCode.DONE
            ? List.of()
            : List.of(Diagnostic.error(Location.NONE, text.toString().strip()));
    invocation.results().checks.add(Check.of("checks", "equivalence", verdict.text(), faults));
    invocation.results().document = document;
    return exitCode;
  }

  @Override
  int finish(Design design, Invocation invocation) {
    throw new IllegalStateException("equiv builds its own two designs");
  }

  @Override
  int finish(SystemDesign design, Invocation invocation) {
    throw new IllegalStateException("equiv builds its own two designs");
  }
}

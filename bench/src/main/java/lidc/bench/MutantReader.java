package lidc.bench;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import lidc.frontend.CFrontEnd;
import lidc.frontend.lid.LidReader;
import lidc.frontend.preprocess.PreprocessorOptions;
import lidc.frontend.sdf.Sdf3Reader;
import lidc.frontend.text.TextFile;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Program;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.CircuitVerifier;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.target.Target;
import lidc.ir.text.CdfgParser;
import lidc.ir.text.CdfgPrinter;
import lidc.ir.text.CircuitParser;
import lidc.ir.text.CircuitPrinter;
import lidc.ir.verify.CdfgVerifier;

/** Runs the reader of a file alone, which costs a fraction of a command, and ends as one would. */
final class MutantReader {
  static final int FAULT = 70;

  /** In place of an exit code: the file cannot be judged without compiling C. */
  static final int NEEDS_COMMAND = -1;

  private static final Pattern KERNEL = Pattern.compile("(?m)^\\s*kernel\\b");
  private static final LidReader.Options DEFAULTS =
      new LidReader.Options(null, Map.of(), Target.xc7().defaultPeriod(), false);

  /** Leaves the reader of a system at its first C block. */
  private static final class NeedsCommand extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private MutantReader() {}

  static int run(InputKind kind, Path file, PrintStream err) {
    var diagnostics = new Diagnostics(diagnostic -> err.print(diagnostic.render()));
    try {
      read(kind, file, diagnostics);
      diagnostics.stopIfErrors();
      return 0;
    } catch (NeedsCommand e) {
      return NEEDS_COMMAND;
    } catch (InputRejectedException reported) {
      return Outcome.REFUSED;
    } catch (RuntimeException | LinkageError | VirtualMachineError e) {
      if ((kind == InputKind.CDFG || kind == InputKind.CIRCUIT) && isFromVerifier(e)) {
        err.println(file + ": error: " + e.getMessage());
        return Outcome.REFUSED;
      }
      e.printStackTrace(err);
      return FAULT;
    }
  }

  private static void read(InputKind kind, Path file, Diagnostics diagnostics) {
    String name = file.toString();
    switch (kind) {
      case C ->
          CdfgVerifier.verify(
              CFrontEnd.translate(List.of(file), PreprocessorOptions.NONE, diagnostics));
      case LID -> readSystem(file, diagnostics);
      case SDF3 -> Sdf3Reader.read(TextFile.read(file, diagnostics), diagnostics);
      case TARGET -> Target.parse(name, TextFile.read(file, diagnostics).text(), diagnostics);
      case PROFILE -> throw new NeedsCommand();
      case CDFG -> readCdfg(name, TextFile.read(file, diagnostics).text(), diagnostics);
      case CIRCUIT -> {
        Circuit circuit =
            CircuitParser.parse(name, TextFile.read(file, diagnostics).text(), diagnostics);
        CircuitVerifier.verify(circuit);
        CircuitPrinter.print(circuit);
      }
    }
  }

  private static void readSystem(Path file, Diagnostics diagnostics) {
    LidReader.Functions none =
        function -> {
          throw new NeedsCommand();
        };
    new LidReader(List.of(file), DEFAULTS, none, diagnostics).network();
  }

  private static void readCdfg(String name, String text, Diagnostics diagnostics) {
    var parser = new CdfgParser(name, text, diagnostics);
    if (KERNEL.matcher(text).find()) {
      Kernel kernel = parser.kernel();
      CdfgVerifier.verify(kernel);
      CdfgPrinter.print(kernel);
    } else {
      Program program = parser.program();
      CdfgVerifier.verify(program);
      CdfgPrinter.print(program);
    }
  }

  private static boolean isFromVerifier(Throwable thrown) {
    StackTraceElement[] frames = thrown.getStackTrace();
    return thrown instanceof IllegalStateException
        && frames.length > 0
        && frames[0].getClassName().endsWith("Verifier");
  }
}

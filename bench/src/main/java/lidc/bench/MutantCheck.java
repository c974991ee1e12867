package lidc.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Program;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.CircuitVerifier;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.text.CdfgParser;
import lidc.ir.text.CdfgPrinter;
import lidc.ir.text.CircuitParser;
import lidc.ir.text.CircuitPrinter;
import lidc.ir.verify.CdfgVerifier;

/** Gives a mutant to lidc, and judges how that ends. */
record MutantCheck(Lidc lidc, Duration limit) {
  private static final int WRONG_USAGE = 2;
  private static final int FAULT = 70;
  private static final int LATE = 124;
  private static final Pattern FRAME = Pattern.compile("(?m)^\\tat (\\S+)");
  private static final Pattern OWN_FRAME = Pattern.compile("(?m)^\\tat (lidc\\.\\S+)");
  private static final Pattern ERROR = Pattern.compile("(?m)^(\\S.*?): error: (.*)");
  private static final Pattern KERNEL = Pattern.compile("(?m)^\\s*kernel\\b");

  /** How a run ended. */
  enum Verdict {
    ACCEPTED,
    REFUSED,
    FAULT,
    HANG,
    UNPLACED;

    boolean isFailure() {
      return this != ACCEPTED && this != REFUSED;
    }
  }

  /** Failures with the same {@code cause} are taken to be the same. */
  record Result(Verdict verdict, String cause, String log) {}

  Result run(Mutant mutant) throws IOException, InterruptedException {
    if (mutant.command().isEmpty()) {
      return judge(Outcome.of((none, out, err) -> readIr(mutant, err), List.of(), limit));
    }
    try (Scratch scratch = Scratch.create()) {
      var command = new ArrayList<>(mutant.writeTo(scratch.folder()));
      command.add("--debug");
      return judge(Outcome.of(lidc, command, limit));
    }
  }

  private static Result judge(Outcome outcome) {
    String log = outcome.err();
    int code = outcome.exitCode();
    if (code == LATE) {
      return new Result(Verdict.HANG, outcome.message(), log);
    }
    if (code == FAULT || FRAME.matcher(log).find()) {
      Matcher frame = OWN_FRAME.matcher(log);
      return new Result(Verdict.FAULT, frame.find() ? frame.group(1) : outcome.message(), log);
    }
    boolean explained = code == 0 || code == Outcome.CHECK_FAILED;
    for (Matcher error = ERROR.matcher(log); error.find(); explained = true) {
      // An option that does not suit the file has no place in it.
      if (error.group(1).equals("lidc") && code != WRONG_USAGE) {
        return new Result(Verdict.UNPLACED, error.group(2).replaceAll("'.*'|\\d+", "_"), log);
      }
    }
    return explained
        ? new Result(code == 0 ? Verdict.ACCEPTED : Verdict.REFUSED, "", log)
        : new Result(Verdict.UNPLACED, "exit code " + code + " without an error", log);
  }

  /** No command reads IR text, so this stands in for one. */
  private static int readIr(Mutant mutant, PrintStream err) {
    var diagnostics = new Diagnostics(diagnostic -> err.print(diagnostic.render()));
    String text = new String(mutant.text().getBytes(ISO_8859_1), UTF_8);
    try {
      if (mutant.kind() == InputKind.CIRCUIT) {
        Circuit circuit = CircuitParser.parse(mutant.name(), text, diagnostics);
        CircuitVerifier.verify(circuit);
        CircuitPrinter.print(circuit);
      } else if (KERNEL.matcher(text).find()) {
        Kernel kernel = new CdfgParser(mutant.name(), text, diagnostics).kernel();
        CdfgVerifier.verify(kernel);
        CdfgPrinter.print(kernel);
      } else {
        Program program = new CdfgParser(mutant.name(), text, diagnostics).program();
        CdfgVerifier.verify(program);
        CdfgPrinter.print(program);
      }
      return 0;
    } catch (InputRejectedException reported) {
      return Outcome.REFUSED;
    } catch (RuntimeException | LinkageError | VirtualMachineError e) {
      if (isFromVerifier(e)) {
        err.println(mutant.name() + ": error: " + e.getMessage());
        return Outcome.REFUSED;
      }
      e.printStackTrace(err);
      return FAULT;
    }
  }

  private static boolean isFromVerifier(Throwable thrown) {
    StackTraceElement[] frames = thrown.getStackTrace();
    return thrown instanceof IllegalStateException
        && frames.length > 0
        && frames[0].getClassName().endsWith("Verifier");
  }
}

package lidc.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gives a mutant to its reader and, if that takes it, to its command; and judges the end. */
record MutantCheck(Lidc lidc, Duration limit) {
  private static final int WRONG_USAGE = 2;
  private static final int LATE = 124;
  private static final Pattern FRAME = Pattern.compile("(?m)^\\tat (\\S+)");
  private static final Pattern OWN_FRAME = Pattern.compile("(?m)^\\tat (lidc\\.\\S+)");
  private static final Pattern ERROR = Pattern.compile("(?m)^(\\S.*?): error: (.*)");

  /** How a run ended. */
  enum Verdict {
    /** The reader took it, and no command ran. */
    READ,
    DONE,
    REFUSED,
    FAULT,
    HANG,
    UNPLACED;

    boolean isFailure() {
      return this == FAULT || this == HANG || this == UNPLACED;
    }
  }

  /** Failures with the same {@code cause} are taken to be the same. */
  record Result(Verdict verdict, String cause, String log) {}

  Result run(Mutant mutant) throws IOException, InterruptedException {
    try (Scratch scratch = Scratch.create()) {
      var command = new ArrayList<>(mutant.writeTo(scratch.folder()));
      Path file = scratch.file(mutant.name());
      Outcome outcome =
          Outcome.of(
              (none, out, err) -> MutantReader.run(mutant.kind(), file, err), List.of(), limit);
      boolean undecided = outcome.exitCode() == MutantReader.NEEDS_COMMAND;
      if (command.isEmpty() || !(undecided || outcome.succeeded())) {
        return undecided ? new Result(Verdict.READ, "", "") : judge(outcome, Verdict.READ);
      }
      command.add("--debug");
      return judge(Outcome.of(lidc, command, limit), Verdict.DONE);
    }
  }

  private static Result judge(Outcome outcome, Verdict success) {
    String log = outcome.err();
    int code = outcome.exitCode();
    if (code == LATE) {
      return new Result(Verdict.HANG, outcome.message(), log);
    }
    if (code == MutantReader.FAULT || FRAME.matcher(log).find()) {
      Matcher frame = OWN_FRAME.matcher(log);
      return new Result(Verdict.FAULT, frame.find() ? frame.group(1) : outcome.message(), log);
    }
    boolean explained = code == 0 || code == Outcome.CHECK_FAILED;
    for (Matcher error = ERROR.matcher(log); error.find(); ) {
      explained = true;
      // An option that does not suit the file has no place in it.
      if (error.group(1).equals("lidc") && code != WRONG_USAGE) {
        return new Result(Verdict.UNPLACED, error.group(2).replaceAll("'.*'|\\d+", "_"), log);
      }
    }
    return explained
        ? new Result(code == 0 ? success : Verdict.REFUSED, "", log)
        : new Result(Verdict.UNPLACED, "exit code " + code + " without an error", log);
  }
}

package lidc.api;

import java.util.List;
import java.util.Optional;

/** What every command gives. It is immutable. */
public abstract sealed class Result permits Compilation, Simulation, Analysis {
  final Call call;

  Result(Call call) {
    this.call = call;
  }

  /** Whether the command was done, and every check held. If not, a message is an error. */
  public final boolean succeeded() {
    return exitCode() == 0;
  }

  /** The exit code that the command line would give. */
  public final int exitCode() {
    return call.exitCode();
  }

  /** The errors, warnings and remarks, in order. */
  public final List<Message> messages() {
    return call.messages();
  }

  /** What the command line would print on standard error, for people to read. */
  public final String log() {
    return call.log();
  }

  /** The document of {@code --json}, which has every figure; empty if the run ended before it. */
  public final Optional<String> json() {
    return call.document().text();
  }
}

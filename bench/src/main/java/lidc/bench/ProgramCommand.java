package lidc.bench;

import java.io.PrintStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Prints the random program of one seed. */
@Command(name = "program", description = "Print the random program of a seed.")
final class ProgramCommand implements Runnable {
  @Parameters(paramLabel = "SEED")
  long seed;

  private final PrintStream out;

  ProgramCommand(PrintStream out) {
    this.out = out;
  }

  @Override
  public void run() {
    out.print(ProgramGenerator.generate(seed));
  }
}

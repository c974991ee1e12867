package lidc.bench;

import java.io.PrintStream;

/** The command line of lidc. It returns the exit code, and may run on several threads at once. */
@FunctionalInterface
public interface Lidc {
  int run(String[] arguments, PrintStream out, PrintStream err);
}

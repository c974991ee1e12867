package lidc.bench;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One program to run, as one line of a report.
 *
 * @param arguments what follows lidc's command: sources and options
 * @param expected a file with the program's output, if that is known
 * @param peerCycles 0 if there is no figure to compare with
 * @param dataFiles the arguments of a {@code main} that uses files. Such a program runs in a
 *     temporary folder, so all its paths are absolute.
 */
record Trial(
    String name,
    List<String> arguments,
    @Nullable Path expected,
    long peerCycles,
    List<String> dataFiles) {
  Trial(String name, List<String> arguments, @Nullable Path expected, long peerCycles) {
    this(name, arguments, expected, peerCycles, List.of());
  }
}

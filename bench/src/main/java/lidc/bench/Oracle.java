package lidc.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What a program prints when gcc compiles it. */
final class Oracle {
  private static final Duration BUILD_LIMIT = Duration.ofMinutes(5);

  /** A circuit could not keep up with a program that runs for longer. */
  private static final String RUN_LIMIT = "ulimit -t 1; exec \"$0\"";

  private static final List<String> STRICT =
      List.of(
          "-O1",
          "-fsanitize=address,undefined",
          "-fno-sanitize=shift-base",
          "-fno-sanitize-recover=all",
          "-Werror=uninitialized",
          "-Werror=maybe-uninitialized",
          "-Werror=return-type",
          "-Werror=implicit",
          "-Werror=int-conversion",
          "-Werror=incompatible-pointer-types",
          "-Werror=format");

  private Oracle() {}

  /** Nothing if it does not compile, fails or does not end. */
  static Optional<String> output(FuzzCase program) throws IOException, InterruptedException {
    return output(program, List.of("-O0", "-w"));
  }

  /** Also nothing if gcc's warnings or sanitisers find undefined behaviour. */
  static Optional<String> definedOutput(FuzzCase program) throws IOException, InterruptedException {
    return output(program, STRICT);
  }

  private static Optional<String> output(FuzzCase program, List<String> flags)
      throws IOException, InterruptedException {
    try (Scratch scratch = Scratch.create()) {
      Path source = Files.writeString(scratch.file(program.fileName()), program.program());
      String binary = scratch.file("program").toString();
      var gcc = new ArrayList<>(List.of("gcc", "-pipe", "-fwrapv", "-ffp-contract=off"));
      gcc.addAll(flags);
      program.options().stream().filter(option -> option.startsWith("-I")).forEach(gcc::add);
      gcc.addAll(List.of(source.toString(), "-o", binary));
      Outcome built = Outcome.of(gcc, scratch, BUILD_LIMIT);
      if (built.exitCode() == Outcome.TOOL_FAILED) {
        throw new IOException(built.message());
      }
      Outcome ran =
          built.succeeded()
              ? Outcome.of(List.of("sh", "-c", RUN_LIMIT, binary), scratch, BUILD_LIMIT)
              : built;
      return ran.succeeded() ? Optional.of(ran.out()) : Optional.empty();
    }
  }
}

package lidc.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Programs from Csmith, of Yang, Chen, Eide and Regehr. The whole of {@code main} becomes hardware,
 * with its checksum of all globals.
 *
 * @param headers the folder of {@code csmith.h}
 * @param fullEvery a seed that this divides has Csmith's own size; the others are smaller
 */
record Csmith(Path headers, int fullEvery) {
  private static final Duration LIMIT = Duration.ofMinutes(2);
  private static final List<String> FEATURES =
      List.of("pointers", "structs", "unions", "bitfields", "volatiles", "jumps");

  FuzzCase caseOf(long seed) throws IOException, InterruptedException {
    var command = new ArrayList<>(List.of("csmith", "--seed", Long.toString(seed), "--no-argc"));
    if (seed % fullEvery != 0) {
      command.addAll(smaller(new Dice(seed)));
    }
    try (Scratch scratch = Scratch.create()) {
      // Csmith leaves a file in its working folder.
      var program = new ProcessBuilder(command).directory(scratch.folder().toFile());
      Outcome outcome = Outcome.of(program, scratch, LIMIT);
      if (!outcome.succeeded()) {
        throw new IOException("csmith fails for seed " + seed + ": " + outcome.message());
      }
      return FuzzCase.ofMain(seed, outcome.out(), headers);
    }
  }

  /** Leaving features out at random lets the others meet more often. */
  private static List<String> smaller(Dice dice) {
    var options = new ArrayList<>(List.of("--concise"));
    options.addAll(List.of("--max-funcs", dice.word("1 2 2 3")));
    options.addAll(List.of("--max-block-depth", dice.word("2 3 3")));
    options.addAll(List.of("--max-block-size", dice.word("2 3 3 4")));
    options.addAll(List.of("--max-expr-complexity", dice.word("2 4 6")));
    options.addAll(List.of("--max-array-dim", dice.word("1 2")));
    options.addAll(List.of("--max-array-len-per-dim", dice.word("3 5 10")));
    FEATURES.stream()
        .filter(feature -> dice.percent(20))
        .forEach(feature -> options.add("--no-" + feature));
    return options;
  }
}

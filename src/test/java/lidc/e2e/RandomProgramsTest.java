package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import lidc.bench.FuzzCase;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RandomProgramsTest {
  static LongStream seeds() {
    return LongStream.rangeClosed(1, 20);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithGccThroughTheWholeChain(long seed) throws Exception {
    List<String> simulators =
        seed == 1 ? List.of("icarus", "verilator") : seed % 4 == 0 ? List.of("icarus") : List.of();
    assertThat(FuzzCase.of(seed).check(lidc.cli.Main::run, simulators)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void soDoLoopsThatInviteRewrites(long seed) throws Exception {
    List<String> simulators = seed == 1 ? List.of("icarus") : List.of();
    assertThat(FuzzCase.ofLoops(seed).check(lidc.cli.Main::run, simulators)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void soDoSingleNestsWithCalls(long seed) throws Exception {
    assertThat(FuzzCase.ofOneNest(seed).check(lidc.cli.Main::run, List.of())).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void soDoPointersAggregatesFloatsAndCalls(long seed) throws Exception {
    assertThat(
            FuzzCase.ofWholeLanguage(seed)
                .check(lidc.cli.Main::run, seed == 1 ? List.of("icarus") : List.of()))
        .isEmpty();
  }
}

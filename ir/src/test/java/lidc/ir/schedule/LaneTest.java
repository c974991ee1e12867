package lidc.ir.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import lidc.ir.system.Stage;
import org.junit.jupiter.api.Test;

class LaneTest {
  private static final int CYCLES = 120;

  @Test
  void aWordHasItsShortestSpelling() {
    assertThat(new Times(List.of(0L, 3L, 5L, 7L), 2, 4).word()).hasToString("10(01)");
    assertThat(new Times(List.of(2L), 1, 1).word()).hasToString("00(1)");
  }

  @Test
  void aTokenThatWaitsAloneNeedsNoSecondRegister() {
    Lane lane = lane(new Times(List.of(0L), 1, 5), new Times(List.of(5L), 1, 5));
    assertThat(lane.registers()).isEqualTo(1);
    assertThat(lane.load(1)).hasToString("(10000)");
  }

  @Test
  void aDelayAtFullRateIsAPlainShiftRegister() {
    Lane lane = lane(new Times(List.of(0L), 1, 1), new Times(List.of(4L), 1, 1));
    assertThat(lane.spills()).isZero();
    assertThat(
            IntStream.rangeClosed(1, lane.stages()).mapToObj(stage -> lane.load(stage).toString()))
        .containsExactly("(1)", "(1)", "(1)", "(1)");
  }

  @Test
  void randomWordsCarryEveryTokenInTheFewestRegisters() {
    var random = new SplittableRandom(1);
    for (int trial = 0; trial < 400; trial++) {
      int period = 1 + random.nextInt(8);
      int count = 1 + random.nextInt(period);
      int tokens = random.nextInt(5);
      int least = 1 + random.nextInt(3);
      Stage.Source source = List.of(Stage.Source.values()).get(random.nextInt(3));
      int early = tokens + (source == Stage.Source.PRIMED_REGISTER ? 1 : 0);
      Times written = pattern(random, count, period).plus(random.nextInt(10));
      Times wished = pattern(random, count, period);
      long wait =
          LongStream.range(tokens, CYCLES)
              .map(n -> (n < early ? -1 : written.at(n - early)) + least - wished.at(n))
              .max()
              .orElseThrow();
      Times read = wished.plus(Math.max(0, wait) + random.nextInt(3));
      var lane = new Lane(written, read, tokens, source, least);

      List<Integer> got = replay(lane, written.word(), read.word(), tokens, source);

      assertThat(got)
          .hasSizeGreaterThan(tokens)
          .isEqualTo(IntStream.range(0, got.size()).boxed().toList());
      long fullest =
          LongStream.range(0, CYCLES / 2)
              .map(
                  n ->
                      early
                          - n
                          + LongStream.range(0, CYCLES)
                              .filter(m -> written.at(m) < read.at(n))
                              .count())
              .max()
              .orElseThrow();
      // A block's register cannot hold an initial token of its wire.
      assertThat((long) lane.registers())
          .isEqualTo(
              Math.max(
                  least, Math.max(fullest, source == Stage.Source.OWN_REGISTER ? 0 : tokens + 1)));
    }
  }

  private static Lane lane(Times written, Times read) {
    return new Lane(written, read, 0, Stage.Source.OWN_REGISTER, 1);
  }

  private static Times pattern(SplittableRandom random, int count, int period) {
    return new Times(
        random.longs(0, period).distinct().limit(count).sorted().boxed().toList(), count, period);
  }

  /** Writes the tokens' own numbers, and gives what is read. */
  private static List<Integer> replay(
      Lane lane, Word writes, Word reads, int tokens, Stage.Source source) {
    int[] registers = new int[1 + lane.registers()];
    Arrays.fill(registers, -1);
    IntStream.range(0, tokens).forEach(token -> registers[lane.home(token)] = token);
    int next = tokens;
    if (source == Stage.Source.PRIMED_REGISTER) {
      registers[1] = next++;
    }
    List<Word> loads =
        IntStream.rangeClosed(1, lane.registers())
            .mapToObj(
                at ->
                    at > lane.stages()
                        ? lane.spill()
                        : at == 1 && source != Stage.Source.OWN_REGISTER ? writes : lane.load(at))
            .toList();
    List<Word> taps = IntStream.range(0, 5).mapToObj(lane::tap).toList();
    var got = new ArrayList<Integer>();
    for (int cycle = 0; cycle < CYCLES; cycle++) {
      int now = cycle;
      if (reads.at(cycle)) {
        got.add(
            registers[
                lane.stages()
                    + IntStream.range(0, taps.size())
                        .map(bit -> taps.get(bit).at(now) ? 1 << bit : 0)
                        .sum()]);
      }
      registers[0] = writes.at(cycle) ? next++ : -1;
      for (int at = lane.registers(); at > 0; at--) {
        registers[at] = loads.get(at - 1).at(cycle) ? registers[at - 1] : registers[at];
      }
    }
    return got;
  }
}

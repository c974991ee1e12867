package lidc.ir.depend;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CongruenceTest {
  @Test
  void smallEquationsAreDecidedExactly() {
    var random = new Random(1);
    int solvable = 0;
    for (int round = 0; round < 5_000; round++) {
      int bits = 1 + random.nextInt(9);
      long mask = (1L << bits) - 1;
      var equation = new Congruence(bits);
      long constant = random.nextLong();
      equation.add(constant);
      Set<Long> sums = Set.of(constant & mask);
      for (int variables = random.nextInt(4); variables > 0; variables--) {
        long coefficient = random.nextInt(81) - 40L;
        long least = random.nextInt(21) - 10L;
        long span = random.nextInt(12) - 1L;
        equation.add(coefficient, least, span);
        sums =
            sums.stream()
                .flatMap(
                    sum ->
                        LongStream.rangeClosed(least, least + span)
                            .mapToObj(value -> (sum + coefficient * value) & mask))
                .collect(Collectors.toSet());
      }
      assertThat(equation.maySolve()).as("round %d", round).isEqualTo(sums.contains(0L));
      solvable += sums.contains(0L) ? 1 : 0;
    }
    assertThat(solvable).isBetween(1_000, 4_000);
  }
}

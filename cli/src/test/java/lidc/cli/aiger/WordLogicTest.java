package lidc.cli.aiger;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import lidc.ir.netlist.Op;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WordLogicTest {
  private final WordLogic logic = new WordLogic(new Gates(0));

  private int[] constant(int width, long value) {
    return WordLogic.word(width, bit -> (int) (value >>> bit) & 1);
  }

  /** On constants every gate folds, so the result is the gates' value. */
  private void check(Op op, int size, long a, long b, long c) {
    int widthA = op == Op.MUX ? 1 : op == Op.CONCAT ? size / 2 : size;
    int widthB = op == Op.CONCAT ? size - widthA : size;
    int width =
        switch (op) {
          case EQ, NE, ULT, ULE, SLT, SLE, ANY, ALL -> 1;
          case SLICE -> size - 1;
          case ZEXT, SEXT, MUL, SMUL -> Math.min(size + 2, Long.SIZE);
          default -> size;
        };
    long first = a & Op.mask(widthA);
    long second = b & Op.mask(widthB);
    int[] bits =
        logic.compute(
            op, width, 1, constant(widthA, first), constant(widthB, second), constant(size, c));
    long value = IntStream.range(0, width).mapToLong(bit -> (long) bits[bit] << bit).sum();
    assertThat(value)
        .as("%s %d, %d", op, first, second)
        .isEqualTo(op.evaluate(width, 1, first, widthA, second, widthB, c));
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"INPUT", "RESET", "INSTANCE", "REGISTER", "READ_REGISTERED", "READ"})
  void gatesComputeWhatTheNetlistDoes(Op op) {
    for (int pair = 0; pair < 64; pair++) {
      check(op, 3, pair / 8, pair % 8, 5);
    }
    var random = new SplittableRandom(1);
    for (int i = 0; i < 40; i++) {
      check(op, Long.SIZE, random.nextLong(), random.nextLong() >>> random.nextInt(48, 64), 7);
      check(op, Long.SIZE, random.nextLong(), random.nextLong(), 7);
    }
  }
}

package lidc.ir.netlist;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The same random logic is built on inputs, where identities apply, and on constants. */
class FoldingTest {
  private static final int WIDTH = 4;

  private static final List<BinaryOperator<Wire>> OPERATIONS =
      List.of(
          Wire::and,
          Wire::or,
          Wire::xor,
          Wire::add,
          Wire::sub,
          Wire::eq,
          Wire::ne,
          Wire::ult,
          Wire::ule,
          Wire::slt,
          Wire::sle,
          Wire::shl,
          Wire::lshr,
          Wire::ashr,
          Wire::concat,
          (a, b) -> a.not(),
          (a, b) -> a.any(),
          (a, b) -> a.all(),
          (a, b) -> a.mul(b, 6),
          (a, b) -> a.smul(b, 6),
          (a, b) -> a.sext(6),
          (a, b) -> a.zext(6),
          (a, b) -> a.high(1).mux(a, b),
          (a, b) -> a.low(1).mux(b, a));

  /** Gives every result, and so makes the same choices whatever folds. */
  private static List<Wire> logic(long seed, Wire x, Wire y) {
    var random = new Random(seed);
    List<Wire> wires = new ArrayList<>(List.of(x, y));
    for (int i = 0; i < 30; i++) {
      Wire whole = wires.get(random.nextInt(wires.size()));
      int width = 1 + random.nextInt(Math.min(WIDTH, whole.width()));
      Wire a = whole.low(width + random.nextInt(whole.width() - width + 1)).high(width);
      Wire b =
          random.nextBoolean()
              ? a.constant(random.nextLong())
              : wires.get(random.nextInt(wires.size())).resize(width);
      BinaryOperator<Wire> operation = OPERATIONS.get(random.nextInt(OPERATIONS.size()));
      wires.add(random.nextBoolean() ? operation.apply(a, b) : operation.apply(b, a));
    }
    return wires;
  }

  private static List<Long> evaluate(NetModule module, long x, long y) {
    long[] values = new long[module.cells().size()];
    for (int wire = 0; wire < values.length; wire++) {
      Cell cell = module.cell(wire);
      if (cell.op() == Op.INPUT) {
        values[wire] = cell.name().equals("x") ? x : y;
        continue;
      }
      int[] in = Arrays.copyOf(cell.operands(), 3);
      int widthA = module.cell(in[0]).width();
      int widthB = module.cell(in[1]).width();
      values[wire] =
          cell.op()
              .evaluate(
                  cell.width(),
                  cell.value(),
                  values[in[0]],
                  widthA,
                  values[in[1]],
                  widthB,
                  values[in[2]]);
    }
    return module.outputs().stream().map(port -> values[port.wire()]).toList();
  }

  @Test
  void identitiesKeepEveryValue() {
    for (long seed = 0; seed < 500; seed++) {
      var m = new ModuleBuilder("random");
      List<Wire> results = logic(seed, m.input("x", WIDTH), m.input("y", WIDTH));
      IntStream.range(0, results.size()).forEach(i -> m.output("o" + i, results.get(i)));
      NetModule module = m.build();
      var random = new Random(~seed);
      for (int trial = 0; trial < 8; trial++) {
        long x = random.nextInt(1 << WIDTH);
        long y = random.nextInt(1 << WIDTH);
        List<Wire> expected = logic(seed, m.constant(WIDTH, x), m.constant(WIDTH, y));

        assertThat(evaluate(module, x, y))
            .as("seed %d, x %d, y %d", seed, x, y)
            .isEqualTo(expected.stream().map(Wire::constantValue).toList());
      }
    }
  }
}

package lidc.ir.netlist;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import lidc.ir.opt.Coverage;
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
  void everyIdentityFiresAndHoldsForAllOperands() throws ReflectiveOperationException {
    // No operation of a wire reaches the arms for a copy and for state.
    assertThat(Coverage.missedBy(AllOperands.class, Folding.class.getName()::equals))
        .hasSize(2)
        .allMatch(place -> place.startsWith("Folding.fold:"));
  }

  /** Every operation on every pair of the shapes that the identities look for. */
  public static final class AllOperands implements Runnable {
    @Override
    public void run() {
      for (int width = 1; width <= 3; width++) {
        var m = new ModuleBuilder("all");
        List<Wire> results = everything(m.input("x", width), m.input("y", width));
        IntStream.range(0, results.size()).forEach(i -> m.output("o" + i, results.get(i)));
        NetModule module = m.build();
        for (long x = 0; x < 1 << width; x++) {
          for (long y = 0; y < 1 << width; y++) {
            List<Wire> expected = everything(m.constant(width, x), m.constant(width, y));
            assertThat(evaluate(module, x, y))
                .as("width %d, x %d, y %d", width, x, y)
                .isEqualTo(expected.stream().map(Wire::constantValue).toList());
          }
        }
      }
    }

    private static List<Wire> everything(Wire x, Wire y) {
      int width = x.width();
      Wire part = y.high(Math.max(1, width - 1));
      var shapes = new ArrayList<>(List.of(x, x.not(), part.zext(width), part.sext(width)));
      LongStream.range(0, 1 << width).mapToObj(x::constant).forEach(shapes::add);
      var results = new ArrayList<Wire>();
      for (Wire a : shapes) {
        for (Wire b : shapes) {
          OPERATIONS.forEach(operation -> results.add(operation.apply(a, b)));
          results.add(y.low(1).mux(a, b));
        }
        results.add(a.concat(y.low(0)));
      }
      for (Wire wiring : List.of(x.concat(y), x.zext(5), x.sext(5), x.add(y).high(width - 1))) {
        for (int high = 0; high < wiring.width(); high++) {
          for (int low = 0; low <= high; low++) {
            results.add(wiring.slice(high, low));
          }
        }
      }
      return results;
    }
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

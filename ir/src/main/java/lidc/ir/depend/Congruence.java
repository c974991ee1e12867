package lidc.ir.depend;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.util.ArithmeticUtils;

/** Asks whether a sum of multiples of bounded variables can be a multiple of a power of two. */
final class Congruence {
  /** A coefficient above 0, times a number from 0 to {@code most}. */
  private record Variable(long coefficient, long most) {}

  private static final int MOST_STEPS = 2_000;

  private final List<Variable> variables = new ArrayList<>();
  private final long modulus;
  private long constant;
  private boolean isEmpty;
  private int steps;

  Congruence(int bits) {
    modulus = 1L << bits;
  }

  /** Sums wrap in 64 bits, which the modulus divides. */
  void add(long number) {
    constant += number;
  }

  /**
   * Adds a variable from {@code least} on, which has {@code span} further values; or none if less.
   */
  void add(long coefficient, long least, long span) {
    isEmpty |= span < 0;
    long reduced = Math.floorMod(coefficient, modulus);
    long most = Math.min(span, modulus);
    if (reduced > modulus / 2) {
      constant += reduced * (least + most);
      variables.add(new Variable(modulus - reduced, most));
    } else if (reduced != 0) {
      constant += reduced * least;
      variables.add(new Variable(reduced, most));
    }
  }

  /** True also if the search is too long. */
  boolean maySolve() {
    if (isEmpty) {
      return false;
    }
    // A variable that goes all the way round only makes the modulus smaller.
    long round = modulus;
    for (boolean shrunk = true; shrunk; ) {
      long before = round;
      for (Variable variable : variables) {
        long common = ArithmeticUtils.gcd(variable.coefficient(), round);
        round = variable.most() + 1 >= round / common ? common : round;
      }
      shrunk = round < before;
    }
    long circle = round;
    List<Variable> bounded =
        variables.stream()
            .filter(variable -> variable.coefficient() % circle != 0 && variable.most() > 0)
            .sorted(Comparator.comparingLong(Variable::coefficient).reversed())
            .toList();
    try {
      long[] reach = new long[bounded.size() + 1];
      long[] divisors = new long[bounded.size() + 1];
      for (int i = bounded.size() - 1; i >= 0; i--) {
        reach[i] =
            Math.addExact(
                reach[i + 1],
                Math.multiplyExact(bounded.get(i).coefficient(), bounded.get(i).most()));
        divisors[i] = ArithmeticUtils.gcd(divisors[i + 1], bounded.get(i).coefficient());
      }
      if (constant % ArithmeticUtils.gcd(divisors[0], circle) != 0) {
        return false;
      }
      for (long sum = Math.floorMod(-constant, circle);
          sum <= reach[0];
          sum = Math.addExact(sum, circle)) {
        if (mayMake(sum, 0, bounded, reach, divisors)) {
          return true;
        }
      }
      return false;
    } catch (ArithmeticException tooLarge) {
      return true;
    }
  }

  private boolean mayMake(
      long sum, int from, List<Variable> bounded, long[] reach, long[] divisors) {
    if (from == bounded.size() || ++steps > MOST_STEPS) {
      return sum == 0 || steps > MOST_STEPS;
    }
    if (sum % divisors[from] != 0) {
      return false;
    }
    Variable variable = bounded.get(from);
    for (long count = Math.min(variable.most(), sum / variable.coefficient());
        count >= 0 && sum - count * variable.coefficient() <= reach[from + 1];
        count--) {
      if (mayMake(sum - count * variable.coefficient(), from + 1, bounded, reach, divisors)) {
        return true;
      }
    }
    return false;
  }
}

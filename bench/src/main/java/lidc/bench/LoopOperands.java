package lidc.bench;

import java.util.List;
import java.util.stream.Stream;

/**
 * Writes the subscripts and expressions of {@link LoopGenerator}'s kernels. Each subscript is
 * within its array, and a float expression exceeds the largest float variable by at most one.
 */
final class LoopOperands {
  static final int LENGTH = 64;
  static final int SIDE = 12;

  /** The most trips of a loop in a nest, and one more than the largest {@code d}. */
  static final int SHORT = 8;

  /** The most trips of any loop. */
  static final int LONG = 24;

  /** A variable that counts within {@code 0 .. limit - 1}. */
  record Counter(String name, int limit) {}

  private final Dice dice;
  private final List<Counter> counters;

  /** The last of {@code counters} belongs to the innermost loop. */
  LoopOperands(Dice dice, List<Counter> counters) {
    this.dice = dice;
    this.counters = counters;
  }

  LoopOperands inside(Counter inner) {
    return new LoopOperands(dice, Stream.concat(counters.stream(), Stream.of(inner)).toList());
  }

  Counter innermost() {
    return counters.get(counters.size() - 1);
  }

  String subscript() {
    Counter counter = dice.percent(70) ? innermost() : dice.pick(counters);
    String i = counter.name();
    Counter outer = counters.get(0);
    int offset = dice.below(SHORT);
    return switch (dice.below(18)) {
      case 0, 1, 2 -> i + " + " + offset;
      case 3 -> "2 * " + i + " + " + offset;
      case 4 -> (counter.limit() - 1 + offset) + " - " + i;
      case 5 -> "(" + i + " + " + offset + ") & " + dice.word("1 3 7 15");
      case 6 -> i + " + d";
      case 7 -> "(" + i + " * " + i + ") & " + (LENGTH - 1);
      case 8 -> "key[" + i + "]";
      case 9 -> dice.word("0 3 d n");
      case 10 -> dice.percent(50) ? i + " / 2" : "(unsigned char)(" + i + " * 37) >> 2";
      case 11 -> "b[" + i + "] & " + dice.word("3 63");
      case 12, 13 ->
          outer.name()
              + (outer.limit() <= SHORT && counter.limit() <= SHORT ? " * 8 + " : " + ")
              + i;
      default -> i;
    };
  }

  private String side(Counter counter) {
    String i = counter.limit() <= SHORT ? counter.name() : "(" + counter.name() + " & 7)";
    return switch (dice.below(12)) {
      case 0, 1, 2 -> i + " + " + dice.between(1, SIDE - SHORT);
      case 3 -> SHORT + " - " + i;
      case 4 -> dice.word("0 2 d");
      case 5 -> dice.percent(50) ? "key[" + i + "] & 7" : "(" + i + " + 1) & 3";
      default -> i;
    };
  }

  String cell(String matrix) {
    String row = side(dice.pick(counters));
    String column = side(innermost());
    return matrix
        + (dice.percent(75) ? "[" + row + "][" + column : "[" + column + "][" + row)
        + "]";
  }

  /** An element that may be written. */
  String element(boolean isFloat) {
    return dice.percent(25)
        ? cell(isFloat ? "w" : "m")
        : dice.word(isFloat ? "f f g" : "a a b t") + "[" + subscript() + "]";
  }

  String integer(int depth) {
    if (depth == 0) {
      return switch (dice.below(10)) {
        case 0 -> dice.pick(counters).name();
        case 1 -> dice.word("s u d 3 17");
        case 2, 3, 4 -> "c[" + subscript() + "]";
        default -> element(false);
      };
    }
    String left = integer(depth - 1);
    String right = integer(dice.below(depth));
    return switch (dice.below(14)) {
      case 0 -> "(" + test() + " ? " + left + " : " + right + ")";
      case 1 -> "(" + left + " >> " + dice.between(1, 3) + ")";
      default -> "(" + left + " " + dice.word("+ + + - * * ^ &") + " " + right + ")";
    };
  }

  /** A float within -1 and 1, from an array that is only read. */
  String fraction() {
    return "p[" + subscript() + "]" + (dice.percent(40) ? " * " + cell("q") : "");
  }

  String real() {
    return switch (dice.below(4)) {
      case 0 -> fraction();
      case 1 -> element(true) + " * 0.5f + " + element(true) + " * 0.25f";
      case 2 -> element(true) + " * " + fraction();
      default -> element(true) + " + " + fraction();
    };
  }

  /** A condition, which may be slow, and may nearly always come out the same. */
  String test() {
    String read = "c[" + subscript() + "]";
    return switch (dice.below(9)) {
      case 0 -> read + " * " + integer(0) + " > " + dice.word("0 900 3000");
      case 1 -> fraction() + " + " + dice.word("x y 0.5f") + " > " + dice.word("0.0f 1.25f 3.0f");
      case 2 -> "(" + dice.word("s u") + " * " + read + " & " + dice.word("1 14 62") + ") == 2";
      case 3 -> "(" + test() + " " + dice.word("&& ||") + " " + test() + ")";
      case 4 -> "(" + innermost().name() + " & 3) " + dice.word("== !=") + " 1";
      case 5 ->
          dice.word("s u") + " * " + dice.word("s u") + " " + dice.word("== != <") + " " + read;
      default -> integer(0) + " " + dice.word("< >") + " " + dice.word("-28 0 28 60");
    };
  }
}

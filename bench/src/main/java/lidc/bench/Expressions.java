package lidc.bench;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import lidc.bench.Scope.Callee;

/**
 * Writes random expressions whose value C defines, given that signed arithmetic wraps.
 *
 * <p>Subscripts are in range, shift counts are masked, and divisors are neither 0 nor -1. Side
 * effects are separated from all other accesses by sequence points.
 */
final class Expressions {
  private static final String EDGES =
      "127 128 255 256 32767 32768 65535 (-128) (-32768) 2147483647 (-2147483647-1) 0x80000000"
          + " 0xffffffffu 4294967296 0x7fffffffffffffff (-9223372036854775807L-1) (~0ul) 'a'";
  private static final String FACTORS =
      "1 2 3 4 5 6 7 8 9 10 12 15 16 100 255 256 641 1000 65537 (-2) (-3) (-7) (-8) 3u 7u 8u 10u"
          + " 7L 10ul (-5L) 2147483647 0x80000000 (-2147483647-1) 1000000007 0x100000001";

  private final Dice dice;

  Expressions(Dice dice) {
    this.dice = dice;
  }

  String constant() {
    return switch (dice.below(10)) {
      case 0 -> dice.word(EDGES);
      case 1 -> "0x" + Long.toHexString(dice.bits() >>> dice.below(Long.SIZE));
      case 2, 3 -> "(" + dice.between(-100, -1) + ")";
      case 4 -> dice.below(300) + dice.word("u L ul");
      default -> Integer.toString(dice.below(12));
    };
  }

  /** Constants in braces for an array, perhaps too few; one constant for a scalar. */
  String initialiser(List<Integer> extents) {
    if (extents.isEmpty()) {
      return constant();
    }
    int count = dice.percent(80) ? extents.get(0) : dice.between(1, extents.get(0));
    List<Integer> inner = extents.subList(1, extents.size());
    return Stream.generate(() -> initialiser(inner)).limit(count).collect(joining(", ", "{", "}"));
  }

  /** An expression without side effects. */
  String pure(Scope scope, int depth) {
    if (depth <= 0) {
      return dice.percent(20) ? constant() : access(scope, recent(scope.variables()), depth);
    }
    int less = depth - dice.between(1, 2);
    String left = pure(scope, depth - 1);
    return switch (dice.below(20)) {
      case 0 -> "(" + dice.word("- - ~ ~ ! +") + left + ")";
      case 1, 2 -> "((" + IntegerType.any(dice) + ")" + left + ")";
      case 3 -> binary(left, dice.word("<< >>"), shiftCount(scope, Integer.SIZE));
      case 4 -> {
        String wide = "(" + dice.pick(List.of("long", "unsigned long")) + ")" + left;
        yield binary(wide, dice.word("<< >>"), shiftCount(scope, Long.SIZE));
      }
      case 5 -> binary(left, "*", dice.word(FACTORS));
      case 6 -> binary(left, "*", pure(scope, less));
      case 7 -> binary(left, dice.word("/ %"), divisor(scope));
      case 8 -> dice.percent(30) ? guardedDivision(scope, left) : binary(left, ">>", "1");
      case 9, 10 -> choice(test(scope, less), left, pure(scope, less));
      case 11 -> binary(left, "+", test(scope, less));
      case 12 -> call(scope, true).map(call -> binary(left, "^", call)).orElse(left);
      default -> binary(left, dice.word("+ + + - - ^ ^ & |"), pure(scope, less));
    };
  }

  /** A pure expression that is likely to be true at times and false at others. */
  String test(Scope scope, int depth) {
    String left = pure(scope, depth - 1);
    return switch (dice.below(depth > 0 ? 8 : 6)) {
      case 0 -> binary(left, "&", dice.word("1 2 4 5"));
      case 1, 2 -> binary(binary(left, "&", "3"), dice.word("== != <"), dice.word("1 2 3"));
      case 3, 4, 5 -> binary(left, dice.word("< < > > <= >= == !="), pure(scope, depth - 1));
      case 6 -> binary(test(scope, depth - 1), dice.word("&& ||"), test(scope, depth - 1));
      default -> "(!" + test(scope, depth - 1) + ")";
    };
  }

  /** A full expression that may have side effects. Nothing may be evaluated beside it. */
  String effectful(Scope scope, int depth) {
    if (depth <= 0) {
      return switch (dice.below(5)) {
        case 0, 1 -> "(" + update(scope, 1) + ")";
        case 2 -> call(scope, false).orElseGet(() -> test(scope, 1));
        default -> test(scope, 1);
      };
    }
    String first = effectful(scope, depth - 1);
    return switch (dice.below(7)) {
      case 0, 1, 2 -> binary(first, dice.word("&& ||"), effectful(scope, depth - 1));
      case 3, 4 -> choice(first, effectful(scope, depth - 1), effectful(scope, depth - 1));
      case 5 -> "(" + first + ", " + effectful(scope, depth - 1) + ")";
      default -> binary(first, dice.word("& + < ^"), constant());
    };
  }

  /** One assignment, increment or decrement, without parentheses around it. */
  String update(Scope scope, int depth) {
    String target = access(scope, recent(scope.where(Variable::writable)), 1);
    return switch (dice.below(16)) {
      case 0 -> target + dice.word("++ --");
      case 1 -> dice.word("++ --") + target;
      case 2 -> target + " " + dice.word("<<= >>=") + " " + shiftCount(scope, Integer.SIZE);
      case 3 -> target + " " + dice.word("/= %=") + " " + divisor(scope);
      default ->
          target + " " + dice.word("= = = = += += += -= ^= ^= |= &= *=") + " " + pure(scope, depth);
    };
  }

  /** A call of some function whose array parameters can be supplied, if there is one. */
  Optional<String> call(Scope scope, boolean mustBePure) {
    List<Callee> callees =
        scope.callees().stream().filter(callee -> callee.pure() || !mustBePure).toList();
    if (callees.isEmpty()) {
      return Optional.empty();
    }
    Callee callee = dice.pick(callees);
    var arguments = new StringJoiner(", ", callee.name() + "(", ")");
    for (Variable parameter : callee.parameters()) {
      List<Variable> fitting = scope.where(variable -> variable.canBePassedAs(parameter));
      if (parameter.isArray() && fitting.isEmpty()) {
        return Optional.empty();
      }
      arguments.add(parameter.isArray() ? dice.pick(fitting).name() : pure(scope, 0));
    }
    return Optional.of(arguments.toString());
  }

  /** The variable itself, or one of its elements. */
  String access(Scope scope, Variable variable, int depth) {
    var text =
        new StringBuilder(variable.isPointee() ? "(" + variable.name() + ")" : variable.name());
    for (int extent : variable.extents()) {
      text.append('[').append(subscript(scope, extent, depth)).append(']');
    }
    return text.toString();
  }

  private String subscript(Scope scope, int extent, int depth) {
    List<Variable> counters = scope.where(v -> v.bound() > 0 && v.bound() <= extent);
    if (!counters.isEmpty() && dice.percent(65)) {
      Variable counter = dice.pick(counters);
      int offset = dice.between(0, extent - counter.bound());
      return switch (dice.below(4)) {
        case 0 -> (extent - 1) + " - " + counter.name();
        case 1, 2 -> counter.name() + " + " + offset;
        default -> counter.name();
      };
    }
    if (depth < 0 || dice.percent(25)) {
      return Integer.toString(dice.below(extent));
    }
    String index = pure(scope, depth - 1);
    if (Integer.bitCount(extent) > 1 && dice.percent(40)) {
      return "(unsigned char)" + index + " % " + extent;
    }
    return index + " & " + (Integer.highestOneBit(extent) - 1);
  }

  private String shiftCount(Scope scope, int width) {
    return dice.percent(60)
        ? Integer.toString(dice.below(dice.percent(60) ? Byte.SIZE : width))
        : binary(pure(scope, 0), "&", Integer.toString(dice.percent(50) ? 7 : width - 1));
  }

  private String divisor(Scope scope) {
    String value = pure(scope, 0);
    return switch (dice.below(8)) {
      case 0 -> binary(binary(value, "&", "63"), "+", "1");
      case 1 -> choice(value + " == 0 || " + value + " == -1", "3", value);
      default -> dice.word(FACTORS);
    };
  }

  /** A division that would be undefined if it were done when its guard is false. */
  private String guardedDivision(Scope scope, String dividend) {
    String divisor = pure(scope, 0);
    return choice(divisor + " > 0", binary(dividend, dice.word("/ %"), divisor), constant());
  }

  /** Favours what was declared last, so that inner variables and counters get used. */
  private Variable recent(List<Variable> variables) {
    int index = dice.below(variables.size());
    return variables.get(dice.percent(30) ? Math.max(index, dice.below(variables.size())) : index);
  }

  private static String binary(String left, String operator, String right) {
    return "(" + left + " " + operator + " " + right + ")";
  }

  private static String choice(String test, String ifTrue, String ifFalse) {
    return "(" + test + " ? " + ifTrue + " : " + ifFalse + ")";
  }
}

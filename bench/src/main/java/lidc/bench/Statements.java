package lidc.bench;

import java.util.List;

/**
 * Writes the random statements of one function. Every loop has a counter that its body cannot write
 * and that {@code continue} cannot skip, so it ends within the scope's allowance of repeats.
 */
final class Statements {
  private static final int DEEPEST = 4;
  private static final int MOST_TRIPS = 12;
  private static final List<IntegerType> COUNTER_TYPES =
      List.of(
          IntegerType.INT,
          IntegerType.INT,
          IntegerType.INT,
          IntegerType.UNSIGNED,
          IntegerType.UNSIGNED_CHAR,
          IntegerType.SHORT,
          IntegerType.LONG);

  private final Dice dice;
  private final Expressions expressions;
  private final Listing listing;
  private final boolean returnsValue;

  Statements(Dice dice, Listing listing, boolean returnsValue) {
    this.dice = dice;
    this.expressions = new Expressions(dice);
    this.listing = listing;
    this.returnsValue = returnsValue;
  }

  /** Writes about {@code size} statements, nested ones included; returns the scope after them. */
  Scope sequence(Scope outer, int size, int depth) {
    Scope scope = outer;
    int left = size;
    while (left > 0) {
      if (left > 1 && depth < DEEPEST && dice.percent(60)) {
        int inner = dice.between(1, left - 1);
        compound(scope, inner, depth + 1);
        left -= inner;
      } else {
        scope = simple(scope);
      }
      left--;
    }
    return scope;
  }

  private Scope simple(Scope scope) {
    switch (dice.below(14)) {
      case 0, 1 -> {
        var local = Variable.scalar(listing.fresh("t"), IntegerType.any(dice));
        String value =
            dice.percent(40) ? expressions.effectful(scope, 1) : expressions.pure(scope, 2);
        listing.line(local.declaration() + " = " + value + ";");
        Scope inner = scope.with(local);
        String target = expressions.access(inner, dice.pick(scope.where(Variable::writable)), 1);
        listing.line(target + " += " + local.name() + ";");
        return inner;
      }
      case 2 -> listing.line(expressions.effectful(scope, dice.between(1, 2)) + ";");
      case 3, 4 ->
          listing.line(expressions.call(scope, false).orElse(expressions.update(scope, 2)) + ";");
      case 5, 6 -> {
        if (scope.canBreak() || dice.percent(25)) {
          listing.line("if (" + expressions.test(scope, 1) + ") " + jump(scope));
        }
        listing.line(expressions.update(scope, 1) + ";");
      }
      default -> listing.line(expressions.update(scope, dice.between(1, 3)) + ";");
    }
    return scope;
  }

  private String jump(Scope scope) {
    if (scope.inLoop() && dice.percent(45)) {
      return "continue;";
    }
    if (scope.canBreak() && dice.percent(70)) {
      return "break;";
    }
    return returnsValue ? "return " + expressions.pure(scope, 1) + ";" : "return;";
  }

  private void compound(Scope scope, int size, int depth) {
    if (scope.repeats() > 1 && dice.percent(scope.inLoop() ? 35 : 65)) {
      loop(scope, size, depth);
    } else if (dice.percent(75)) {
      branch(scope, size, depth);
    } else {
      selection(scope, size, depth);
    }
  }

  private String condition(Scope scope) {
    return dice.percent(25) ? expressions.effectful(scope, 1) : expressions.test(scope, 2);
  }

  private void branch(Scope scope, int size, int depth) {
    int first = dice.between(1, size);
    listing.line("if (" + condition(scope) + ") {");
    Scope inner = sequence(scope, first, depth);
    if (dice.percent(scope.canBreak() ? 25 : 8)) {
      listing.line(jump(inner));
    }
    if (first < size) {
      listing.line(dice.percent(25) ? "} else if (" + condition(scope) + ") {" : "} else {");
      sequence(scope, size - first, depth);
    }
    listing.line("}");
  }

  private void selection(Scope scope, int size, int depth) {
    int arms = dice.between(2, 4);
    int defaultArm = dice.below(arms + 1);
    int label = dice.between(-2, 0);
    listing.line("switch (" + expressions.pure(scope, 1) + dice.word("&3 &7 %4") + ") {");
    for (int arm = 0; arm < arms; arm++) {
      if (dice.percent(20)) {
        listing.line("case " + ++label + ":");
      }
      label += dice.between(1, 2);
      listing.line(arm == defaultArm ? "default: {" : "case " + label + ": {");
      Scope inner = sequence(scope.insideSwitch(), Math.max(1, size / arms), depth);
      if (dice.percent(65)) {
        listing.line(dice.percent(85) ? "break;" : jump(inner));
      }
      listing.line("}");
    }
    listing.line("}");
  }

  private void loop(Scope scope, int size, int depth) {
    int trips = dice.percent(5) ? 0 : dice.between(1, Math.min(MOST_TRIPS, scope.repeats()));
    String i = listing.fresh("i");
    IntegerType type = dice.pick(COUNTER_TYPES);
    String declare = type + " " + i + " = ";
    String also = dice.percent(30) ? " && " + condition(scope) : "";
    String closing = "}";
    int bound = trips;
    switch (dice.below(11)) {
      case 0 -> {
        listing.line(declare + trips + ";");
        listing.line("while (" + i + "-- > 0" + also + ") {");
      }
      case 1 -> {
        listing.line(declare + "0;");
        listing.line("do {");
        closing = "} while (++" + i + " < " + trips + also + ");";
      }
      case 2 -> {
        listing.line(declare + trips + ";");
        listing.line("for (;;) {");
        listing.line("if (" + i + "-- == 0) break;");
      }
      case 3 -> {
        listing.line(declare + expressions.pure(scope, 1) + " & " + ((1 << (trips / 2)) - 1) + ";");
        listing.line("while (" + i + also + ") {");
        listing.line(dice.percent(50) ? i + " >>= 1;" : i + " &= " + i + " - 1;");
        bound = 1 << (trips / 2);
      }
      case 4 -> {
        type = IntegerType.INT;
        listing.line(forLoop("int " + i + " = " + (trips - 1), i + " >= 0" + also, i + "--"));
      }
      case 5, 6 -> listing.line(forLoop(declare + "0", i + " < " + upTo(scope, trips), i + "++"));
      case 7 -> {
        String step = i + " += " + dice.between(1, 3);
        listing.line(forLoop(declare + upTo(scope, trips), i + " < " + trips + also, step));
      }
      case 8 -> listing.line(forLoop(declare + "0", i + " != " + trips + also, "++" + i));
      default -> listing.line(forLoop(declare + "0", i + " < " + trips, i + "++"));
    }
    sequence(scope.insideLoop(trips).with(Variable.counter(i, type, bound)), size, depth);
    listing.line(closing);
  }

  /** A value from 0 to {@code most} that is known only at run time. */
  private String upTo(Scope scope, int most) {
    List<Variable> counters = scope.where(v -> v.bound() > 0 && v.bound() <= most + 1);
    return !counters.isEmpty() && dice.percent(50)
        ? dice.pick(counters).name()
        : "(" + expressions.pure(scope, 1) + " & " + most + ")";
  }

  private static String forLoop(String start, String test, String step) {
    return "for (" + start + "; " + test + "; " + step + ") {";
  }
}

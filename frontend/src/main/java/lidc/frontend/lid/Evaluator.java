package lidc.frontend.lid;

import static lidc.frontend.lid.LidToken.at;

import java.math.BigInteger;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import lidc.frontend.lid.LidParser.BinaryContext;
import lidc.frontend.lid.LidParser.CallContext;
import lidc.frontend.lid.LidParser.ConditionalContext;
import lidc.frontend.lid.LidParser.ExpressionContext;
import lidc.frontend.lid.LidParser.GroupContext;
import lidc.frontend.lid.LidParser.LiteralContext;
import lidc.frontend.lid.LidParser.UnaryContext;
import lidc.frontend.lid.LidParser.VariableContext;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Spelling;
import org.apache.commons.math3.fraction.BigFraction;

/** Evaluates expressions as C does, but exactly: a result that grows too large is an error. */
final class Evaluator {
  private static final int MOST_BITS = 256;

  private final Scope scope;
  private final Diagnostics diagnostics;

  Evaluator(Scope scope, Diagnostics diagnostics) {
    this.scope = scope;
    this.diagnostics = diagnostics;
  }

  Value value(ExpressionContext expression) {
    Value value = unchecked(expression);
    BigFraction number = value.number();
    if (Math.max(number.getNumerator().bitLength(), number.getDenominator().bitLength())
        > MOST_BITS) {
      throw diagnostics.fatal(at(expression), "this number is too large");
    }
    return value;
  }

  BigInteger integer(ExpressionContext expression) {
    return integer(value(expression), expression);
  }

  private BigInteger integer(Value value, ExpressionContext expression) {
    if (!value.isInteger()) {
      throw diagnostics.fatal(at(expression), "expected an integer, not " + value);
    }
    return value.number().getNumerator();
  }

  private Value unchecked(ExpressionContext expression) {
    if (expression instanceof LiteralContext literal) {
      if (literal.getText().matches("0[0-9_]+")) {
        throw diagnostics.fatal(at(literal), "a decimal integer cannot start with 0");
      }
      return Value.parse(literal.getText());
    } else if (expression instanceof VariableContext variable) {
      return scope.lookUp(variable.reference());
    } else if (expression instanceof GroupContext group) {
      return value(group.expression());
    } else if (expression instanceof UnaryContext unary) {
      return unary(unary);
    } else if (expression instanceof BinaryContext binary) {
      return binary(binary);
    } else if (expression instanceof CallContext call) {
      return call(call);
    }
    var choice = (ConditionalContext) expression;
    return value(choice.expression(value(choice.expression(0)).signum() != 0 ? 1 : 2));
  }

  private Value unary(UnaryContext unary) {
    Value operand = value(unary.expression());
    return switch (unary.op.getText()) {
      case "-" -> new Value(operand.number().negate(), operand.isInteger());
      case "!" -> Value.of(operand.signum() == 0);
      case "~" -> Value.of(integer(operand, unary.expression()).not());
      default -> operand;
    };
  }

  private Value binary(BinaryContext binary) {
    String op = binary.op.getText();
    Value left = value(binary.expression(0));
    if (op.equals(left.signum() == 0 ? "&&" : "||")) {
      return Value.of(left.signum() != 0);
    }
    Value right = value(binary.expression(1));
    if (right.signum() == 0 && (op.equals("/") || op.equals("%"))) {
      throw diagnostics.fatal(at(binary.op), "division by zero");
    }
    BigFraction a = left.number();
    BigFraction b = right.number();
    boolean integers = left.isInteger() && right.isInteger();
    return switch (op) {
      case "+" -> new Value(a.add(b), integers);
      case "-" -> new Value(a.subtract(b), integers);
      case "*" -> new Value(a.multiply(b), integers);
      case "/" ->
          integers
              ? Value.of(a.getNumerator().divide(b.getNumerator()))
              : new Value(a.divide(b), false);
      case "<" -> Value.of(a.compareTo(b) < 0);
      case "<=" -> Value.of(a.compareTo(b) <= 0);
      case ">" -> Value.of(a.compareTo(b) > 0);
      case ">=" -> Value.of(a.compareTo(b) >= 0);
      case "==" -> Value.of(a.compareTo(b) == 0);
      case "!=" -> Value.of(a.compareTo(b) != 0);
      case "&&", "||" -> Value.of(right.signum() != 0);
      default ->
          Value.of(
              onIntegers(
                  binary,
                  integer(left, binary.expression(0)),
                  integer(right, binary.expression(1))));
    };
  }

  private BigInteger onIntegers(BinaryContext binary, BigInteger a, BigInteger b) {
    return switch (binary.op.getText()) {
      case "%" -> a.remainder(b);
      case "&" -> a.and(b);
      case "|" -> a.or(b);
      case "^" -> a.xor(b);
      default -> {
        int count = scope.bounded(b, at(binary.expression(1)), "a shift count", 0, MOST_BITS);
        yield binary.op.getText().equals("<<") ? a.shiftLeft(count) : a.shiftRight(count);
      }
    };
  }

  private Value call(CallContext call) {
    String function = call.name().getText();
    List<Value> arguments = call.expression().stream().map(this::value).toList();
    Comparator<Value> bySize = Comparator.comparing(Value::number);
    return switch (function) {
      case "min" -> Collections.min(arguments, bySize);
      case "max" -> Collections.max(arguments, bySize);
      case "clog2" -> {
        if (arguments.size() != 1 || arguments.get(0).signum() < 0) {
          throw diagnostics.fatal(at(call), "'clog2' takes one integer that is not negative");
        }
        yield Value.of(integer(arguments.get(0), call).subtract(BigInteger.ONE).bitLength());
      }
      default ->
          throw diagnostics.fatal(
              at(call),
              "unknown function '"
                  + function
                  + "'"
                  + Spelling.hintOrList(function, List.of("clog2", "min", "max")));
    };
  }
}

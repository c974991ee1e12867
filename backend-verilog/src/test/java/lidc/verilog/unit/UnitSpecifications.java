package lidc.verilog.unit;

import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.Op;
import lidc.verilog.proof.Specification;
import lidc.verilog.proof.Tokens;

/** What the units that stand alone do with tokens, as {@link Unit} describes it. */
final class UnitSpecifications {
  private UnitSpecifications() {}

  static Specification of(Unit unit) {
    int inputs = unit.inputWidths().size();
    if (unit instanceof Unit.Buffer || unit instanceof Unit.Stall) {
      return Specification.queue(List.of());
    } else if (unit instanceof Unit.Prime prime) {
      return Specification.queue(List.of(prime.first() ? 1L : 0L));
    } else if (unit instanceof Unit.State state) {
      return Specification.queue(List.of(state.bits()));
    } else if (unit instanceof Unit.Delay delay) {
      return Specification.queue(Collections.nCopies(delay.tokens(), Tokens.ANY));
    } else if (unit instanceof Unit.Fork fork) {
      return Specification.function(
          1, in -> LongStream.generate(() -> in[0]).limit(fork.ways()).toArray());
    } else if (unit instanceof Unit.Join join) {
      return Specification.function(inputs, in -> new long[] {in[0] & Op.mask(join.width())});
    } else if (unit instanceof Unit.Operator operator) {
      return Specification.function(inputs, in -> new long[] {operator.computation().apply(in)});
    } else if (unit instanceof Unit.Folded folded) {
      return Specification.function(inputs, in -> new long[] {folded.computation().apply(in)});
    } else if (unit instanceof Unit.Island island) {
      return Specification.function(inputs, island::apply);
    } else if (unit instanceof Unit.Filter filter) {
      return Specification.function(
          inputs, in -> (in[0] == 1) == filter.opensOn() ? new long[] {in[1]} : new long[0]);
    } else if (unit instanceof Unit.Chooser chooser) {
      Specification choosing = tokens -> choose(chooser, tokens);
      return choosing.after(tokens -> tokens.remember(Tokens.ANY));
    }
    int credits = ((Unit.Window) unit).tokens();
    Specification lending = tokens -> lend(credits, tokens);
    return lending.after(tokens -> tokens.remember(credits));
  }

  private static boolean choose(Unit.Chooser chooser, Tokens tokens) {
    int chosen = chooser.chosenInput(tokens.peek(0) == 1);
    if (!tokens.has(0) || !tokens.has(chosen)) {
      return false;
    }
    tokens.take(0);
    long value = chosen == 0 ? tokens.memory() : tokens.take(chosen);
    if (chooser instanceof Unit.Hold) {
      tokens.remember(value);
    }
    tokens.give(0, value);
    return true;
  }

  /** A window takes a credit back only when it needs it, and never holds more than all. */
  private static boolean lend(int credits, Tokens tokens) {
    if (!tokens.has(1) || tokens.peek(1) > credits) {
      return false;
    }
    if (tokens.memory() > tokens.peek(1)) {
      tokens.take(1);
      tokens.remember(tokens.memory() - 1);
      tokens.give(0, 0);
      return true;
    }
    if (!tokens.has(0)) {
      return false;
    }
    tokens.take(0);
    tokens.remember(tokens.memory() + 1);
    return true;
  }
}

package lidc.ir.depend;

import java.util.List;
import java.util.OptionalLong;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Signature;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.source.Diagnostics;
import org.jspecify.annotations.Nullable;

/**
 * Checks that each array which is a stream is accessed in order, from its first element and each
 * once; and then drops the indices. It follows how many tokens have moved as an affine form.
 */
public final class StreamOrder {
  public static final String NAME = "check-streams";

  /** How far a stream has come; nothing is known if {@code moved} is null. */
  private record Position(@Nullable Affine moved) {
    static final Position UNKNOWN = new Position(null);

    Position plus(long factor, Affine more) {
      return moved == null ? this : new Position(moved.plus(factor, more));
    }
  }

  private final Memory stream;
  private final Subscripts subscripts;
  private final Diagnostics diagnostics;
  private boolean hasReported;

  private StreamOrder(Memory stream, Subscripts subscripts, Diagnostics diagnostics) {
    this.stream = stream;
    this.subscripts = subscripts;
    this.diagnostics = diagnostics;
  }

  /** Gives an error for an access that is out of order, and a warning for one that may be. */
  public static void check(Kernel kernel, Diagnostics diagnostics) {
    for (Signature.Array array : kernel.signature().arrays()) {
      if (array.memory().isStream() && !array.isQueue()) {
        for (Function function : kernel.functions()) {
          Region body = Regions.of(function);
          var order =
              new StreamOrder(
                  array.memory(), new Subscripts(function, new Places(body)), diagnostics);
          order.walk(
              body, function.equals(kernel.body()) ? new Position(Affine.of(0)) : Position.UNKNOWN);
          body.operations()
              .filter(order::isAccess)
              .forEach(access -> access.setOperand(0, new Constant(access.operand(0).type(), 0)));
        }
      }
    }
  }

  private Position walk(Region region, Position start) {
    Position at = start;
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Operation operation && isAccess(operation.instruction())) {
        check(operation.instruction(), at);
        at = at.plus(1, Affine.of(1));
      } else if (step instanceof Region.Conditional conditional) {
        walk(conditional.ifTrue(), at);
        walk(conditional.ifFalse(), at);
        at = after(step, at);
      } else if (step instanceof Region.Loop loop) {
        OptionalLong each = count(loop.body());
        var iteration = new Affine.Iteration(loop.body());
        walk(
            loop.body(),
            each.isEmpty()
                ? Position.UNKNOWN
                : at.plus(each.getAsLong(), Affine.of(iteration, subscripts.rangeOf(iteration))));
        at = after(step, at);
      }
    }
    return at;
  }

  private Position after(Region.Step step, Position before) {
    OptionalLong moved = count(new Region(List.of(step)));
    return moved.isEmpty() ? Position.UNKNOWN : before.plus(moved.getAsLong(), Affine.of(1));
  }

  /** The accesses of one run, if they are always as many. */
  private OptionalLong count(Region region) {
    long count = 0;
    for (Region.Step step : region.steps()) {
      OptionalLong own;
      if (step instanceof Region.Conditional conditional) {
        own = count(conditional.ifTrue());
        own = own.equals(count(conditional.ifFalse())) ? own : OptionalLong.empty();
      } else if (step instanceof Region.Loop loop) {
        own =
            count(loop.body()).stream()
                .filter(
                    each ->
                        each == 0
                            || (loop.trips() > 0 && loop.trips() < Subscripts.UNBOUNDED / each))
                .map(each -> each * loop.trips())
                .findAny();
      } else {
        own = OptionalLong.of(isAccess(((Region.Operation) step).instruction()) ? 1 : 0);
      }
      if (own.isEmpty()) {
        return own;
      }
      count += own.getAsLong();
    }
    return OptionalLong.of(count);
  }

  private void check(Instruction access, Position at) {
    Affine error = at.plus(-1, subscripts.of(access.operand(0))).moved();
    long mask = access.operand(0).type().mask();
    List<Affine.Term> terms =
        error == null
            ? List.of()
            : error.terms().keySet().stream()
                .filter(term -> (error.coefficient(term) & mask) != 0)
                .toList();
    if (hasReported || (error != null && terms.isEmpty() && (error.constant() & mask) == 0)) {
      return;
    }
    hasReported = true;
    String rule =
        "'"
            + stream.name()
            + "' is a stream, so it must be accessed in order, from its first element and each once";
    if (error != null && terms.stream().allMatch(Affine.Iteration.class::isInstance)) {
      diagnostics.error(access.location(), rule + "; this access is not");
    } else {
      diagnostics.warning(
          access.location(),
          rule + "; lidc cannot prove that here, and 'sim' checks the results of one run");
    }
  }

  private boolean isAccess(Instruction step) {
    return (step.opcode() == Opcode.READ || step.opcode() == Opcode.WRITE)
        && step.memory().equals(stream);
  }
}

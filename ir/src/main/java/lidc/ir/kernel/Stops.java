package lidc.ir.kernel;

import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Stop;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.BlockOrder;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * Makes {@code exit}, {@code abort}, a failed assertion and a full stack end the call: each sets
 * the status and returns, and the caller of a shared function that may do so looks at the status.
 */
final class Stops {
  private static final Map<String, Stop> REASONS =
      Map.of(
          "exit",
          Stop.EXITED,
          "_Exit",
          Stop.EXITED,
          "abort",
          Stop.ABORTED,
          "__builtin_trap",
          Stop.ABORTED,
          "__assert_fail",
          Stop.ABORTED,
          Stop.OVERFLOW_FUNCTION,
          Stop.OVERFLOWED);

  private final Variable status;
  private final Set<Function> stopping = new HashSet<>();

  private Stops(Location location) {
    status =
        new Variable("status", Variable.Storage.STATIC, Shape.scalar(Stop.STATUS, false), location);
  }

  /** Gives the object that holds the status, if the kernel can stop. Each call ends its block. */
  static Optional<Variable> expand(Inliner.Result inlined) {
    Function body = inlined.body();
    var stops = new Stops(body.location());
    inlined.bodies().forEach(stops::expand);
    if (!stops.stopping.contains(body)) {
      return Optional.empty();
    }
    Builder.atStart(body.entry(), body.location())
        .store(new Address(stops.status), new Constant(Stop.STATUS, Stop.RETURNED.code()));
    return Optional.of(stops.status);
  }

  private void expand(Function function) {
    Block end = function.firstReturn().orElseThrow().block();
    for (Instruction call : BlockOrder.instructions(function)) {
      if (call.opcode() != Opcode.CALL) {
        continue;
      }
      Stop reason = call.callee().isDefined() ? null : REASONS.get(call.callee().name());
      if (reason != null || stopping.contains(call.callee())) {
        stopping.add(function);
        leave(call, reason, end);
      }
    }
  }

  private void leave(Instruction call, @Nullable Stop reason, Block end) {
    Block block = call.block();
    Block resume = block.successors().get(0);
    block.terminator().erase();
    Builder builder = Builder.atEnd(block, call.location());
    if (reason == null) {
      Value returned = new Constant(Stop.STATUS, Stop.RETURNED.code());
      builder.branch(
          builder.compare(Opcode.EQ, builder.load(Stop.STATUS, new Address(status)), returned),
          resume,
          end);
    } else {
      builder.store(new Address(status), encode(reason, call, builder));
      builder.jump(end);
      call.replaceWith(new Undefined(call.type()));
    }
    end.phis().forEach(result -> result.addIncoming(block, new Constant(result.type(), 0)));
  }

  private static Value encode(Stop reason, Instruction call, Builder builder) {
    var code = new Constant(Stop.STATUS, reason.code());
    if (reason != Stop.EXITED
        || call.operands().size() < 2
        || !call.operand(1).type().isInteger()) {
      return code;
    }
    return builder.binary(Opcode.OR, Words.place(call.operand(1), 1, Stop.STATUS, builder), code);
  }
}

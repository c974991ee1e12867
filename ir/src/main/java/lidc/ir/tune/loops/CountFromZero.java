package lidc.ir.tune.loops;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Affine;
import lidc.ir.depend.Subscripts;
import lidc.ir.flow.Counter;
import lidc.ir.flow.DoWhile;
import lidc.ir.flow.LoopForest;
import lidc.ir.flow.Relation;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.tune.Latency;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;

/**
 * Lets a wide counter count from zero, and adds its start where it is used. A value that starts at
 * zero is cleared rather than loaded, and the multiplexer that this saves leaves time for a 64-bit
 * adder in the cycle.
 */
public final class CountFromZero implements TuningPass {
  /** The part of a cycle that a register leaves to logic. */
  private static final double USABLE = 0.92;

  @Override
  public String name() {
    return "count-from-zero";
  }

  @Override
  public boolean run(Function function, Tuning tuning) {
    Region body = Regions.of(function);
    var places = new Places(body);
    LoopForest forest = LoopForest.of(function);
    var slow = new LinkedHashMap<Counter, DoWhile>();
    var followers = new ArrayList<Counter>();
    for (Region.Loop loop : places.loops()) {
      for (Region.Carried value : loop.carried()) {
        if (gains(value, loop, places, tuning.latency())) {
          DoWhile form =
              DoWhile.of(requireNonNull(forest.loopOf(value.phi().block()))).orElseThrow();
          slow.put(Counter.of(form, value.phi()).orElseThrow(), form);
          followers.addAll(followers(value, loop, new Subscripts(function, places)));
        }
      }
    }
    // The dependence tests would no longer see that these are counters.
    for (Counter follower : followers) {
      Instruction phi = follower.phi();
      phi.replaceOperand(follower.next(), atTop(phi).binary(Opcode.ADD, phi, follower.step()));
    }
    slow.forEach(CountFromZero::rebase);
    return !slow.isEmpty();
  }

  /** The counter's other multiplexer is that of its buffer. */
  private static boolean gains(
      Region.Carried value, Region.Loop loop, Places places, Latency latency) {
    Instruction phi = value.phi();
    if (Subscripts.stepOf(value) == 0 || value.initial().equals(new Constant(phi.type(), 0))) {
      return false;
    }
    var next = (Instruction) value.next();
    double mux = latency.ofChoice(phi.type());
    return latency.of(next) + 2 * mux > USABLE
        && latency.of(next) + mux <= USABLE
        && Steps.isInnermost(loop)
        && Latency.portInterval(loop) == 1
        && latency.recurrence(loop) <= USABLE
        && next.users().stream().noneMatch(CountFromZero::compares)
        && phi.users().stream()
            .filter(CountFromZero::compares)
            .allMatch(test -> isEquality(test, phi) && places.isInvariant(test.operand(1), loop));
  }

  private static boolean compares(Instruction user) {
    return Relation.of(user, true).isPresent();
  }

  private static boolean isEquality(Instruction test, Instruction counter) {
    return (test.opcode() == Opcode.EQ || test.opcode() == Opcode.NE)
        && test.operand(0).equals(counter);
  }

  /** The values that stay one step behind a counter. */
  private static List<Counter> followers(
      Region.Carried counter, Region.Loop loop, Subscripts subscripts) {
    var found = new ArrayList<Counter>();
    for (Region.Carried value : loop.carried()) {
      if (value.next() instanceof Instruction next
          && (next.opcode() == Opcode.TRUNC ? next.operand(0) : next).equals(counter.phi())
          && subscripts.of(value.phi()).coefficient(new Affine.Iteration(loop.body())) != 0) {
        found.add(new Counter(value.phi(), value.initial(), next, Subscripts.stepOf(counter)));
      }
    }
    return found;
  }

  private static void rebase(Counter counter, DoWhile loop) {
    Instruction old = counter.phi();
    Builder top = atTop(old);
    Instruction count = top.phi(old.type());
    count.setName(old.name());
    count.addIncoming(loop.entry(), new Constant(old.type(), 0));
    count.addIncoming(loop.latch(), top.binary(Opcode.ADD, count, counter.step()));
    Value start = old.incoming(loop.entry());
    for (Instruction test : List.copyOf(old.users())) {
      if (isEquality(test, old) && loop.loop().contains(test.block())) {
        test.setOperand(0, count);
        test.setOperand(1, Builder.before(test).binary(Opcode.SUB, test.operand(1), start));
      }
    }
    old.replaceWith(top.binary(Opcode.ADD, count, start));
  }

  private static Builder atTop(Instruction phi) {
    return Builder.before(phi.block().afterPhis());
  }
}

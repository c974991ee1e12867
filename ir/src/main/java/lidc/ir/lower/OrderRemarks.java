package lidc.ir.lower;

import java.util.List;
import java.util.OptionalInt;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.depend.AccessOrder;
import lidc.ir.depend.Wait;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Wishes;

/** Tells the user how the loops order their accesses, where that is not simply program order. */
public final class OrderRemarks {
  private OrderRemarks() {}

  public static void report(LoweringPlan lowering, Wishes wishes, Diagnostics diagnostics) {
    for (OrderPlan plan : lowering.orders()) {
      for (AccessOrder order : plan.orders()) {
        plan.places().loops().stream()
            .filter(loop -> plan.places().of(order.region()).holds(plan.places().of(loop.body())))
            .forEach(loop -> report(order, loop, plan.places(), wishes, diagnostics));
      }
    }
  }

  private static void report(
      AccessOrder order, Region.Loop loop, Places places, Wishes wishes, Diagnostics diagnostics) {
    List<Instruction> own =
        order.accesses().stream()
            .filter(
                access ->
                    places.of(access).loops().size() == places.of(loop.body()).loops().size()
                        && places.of(loop.body()).holds(places.of(access)))
            .toList();
    if (own.stream().map(Instruction::opcode).distinct().count() < 2
        || own.stream().anyMatch(read -> read.leeway().distance() > 1)) {
      return;
    }
    String array = "'" + own.get(0).memory().name() + "'";
    OptionalInt least =
        order.waits().stream()
            .filter(
                wait ->
                    wait.level().equals(loop.body())
                        && wait.distance() > 0
                        && wait.after().opcode() == Opcode.READ)
            .mapToInt(Wait::distance)
            .min();
    boolean chained =
        order.waits().stream()
            .anyMatch(
                wait ->
                    wait.distance() == 0
                        && own.contains(wait.after())
                        && wait.after().opcode() == Opcode.READ
                        && own.contains(wait.before()));
    if (least.isEmpty() && !chained) {
      diagnostics.report(
          Diagnostic.remark(
              loop.source().location(),
              "no read of " + array + " needs a write of this loop, so none waits for one"));
    } else if (least.orElse(1) > 1) {
      wishes.grant(wishes.of(Mechanism.CREDITS, loop.source()));
      diagnostics.report(
          Diagnostic.remark(
              loop.source().location(),
              "a read of "
                  + array
                  + " needs no write that is fewer than "
                  + least.getAsInt()
                  + " iterations old, so it runs ahead on "
                  + least.getAsInt()
                  + " credits"));
    }
  }
}

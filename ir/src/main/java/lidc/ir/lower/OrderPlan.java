package lidc.ir.lower;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.depend.AccessOrder;
import lidc.ir.depend.Dependences;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import org.jspecify.annotations.Nullable;

/**
 * Decides where the accesses of a memory wait only for those that they may depend on: in the
 * function, or else in each outermost loop, that has few enough of them and no call that shares
 * them. Elsewhere one order token keeps all their program order.
 */
public final class OrderPlan {
  /** Each pair is tested, and may cost a token. */
  private static final int MOST_ACCESSES = 24;

  private final Function function;
  private final Region body;
  private final Resources resources;
  private final Predicate<Region.Loop> givesCredit;
  private final List<AccessOrder> orders = new ArrayList<>();
  private final Map<Instruction, AccessOrder> ofAccesses = new HashMap<>();
  private final Map<Region, List<AccessOrder>> ofRegions = new HashMap<>();
  private @Nullable Dependences dependences;

  OrderPlan(
      Function function, Region body, Resources resources, Predicate<Region.Loop> givesCredit) {
    this.function = function;
    this.body = body;
    this.resources = resources;
    this.givesCredit = givesCredit;
    if (!resources.chainAll) {
      plan(body);
    }
  }

  public List<AccessOrder> orders() {
    return Collections.unmodifiableList(orders);
  }

  /** Only if there are orders. */
  public Places places() {
    return requireNonNull(dependences).places();
  }

  @Nullable AccessOrder of(Instruction access) {
    return ofAccesses.get(access);
  }

  /** The orders that start at this body of a loop or of the function. */
  List<AccessOrder> of(Region region) {
    return ofRegions.getOrDefault(region, List.of());
  }

  private void plan(Region region) {
    var accesses = new LinkedHashMap<Memory, List<Instruction>>();
    var called = new HashSet<OrderClass>();
    region
        .operations()
        .forEach(
            step -> {
              if (step.opcode() == Opcode.CALL) {
                called.addAll(resources.usedBy(step));
              } else if ((step.opcode() == Opcode.READ || step.opcode() == Opcode.WRITE)
                  && !ofAccesses.containsKey(step)) {
                accesses.computeIfAbsent(step.memory(), memory -> new ArrayList<>()).add(step);
              }
            });
    accesses.forEach(
        (memory, own) -> {
          if (own.size() <= MOST_ACCESSES
              && !resources.isChained(memory)
              && !resources.states.contains(memory)
              && !called.contains(resources.of(memory))
              && own.stream().anyMatch(access -> access.opcode() == Opcode.WRITE)) {
            dependences = dependences != null ? dependences : new Dependences(function, body);
            AccessOrder order = AccessOrder.of(dependences, region, own, givesCredit);
            orders.add(order);
            ofRegions.computeIfAbsent(region, unused -> new ArrayList<>()).add(order);
            own.forEach(access -> ofAccesses.put(access, order));
          }
        });
    planLoopsIn(region);
  }

  private void planLoopsIn(Region region) {
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Conditional conditional) {
        planLoopsIn(conditional.ifTrue());
        planLoopsIn(conditional.ifFalse());
      } else if (step instanceof Region.Loop loop) {
        plan(loop.body());
      }
    }
  }
}

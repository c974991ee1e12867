package lidc.ir.lower;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.depend.AccessOrder;
import lidc.ir.region.Region;
import org.jspecify.annotations.Nullable;

/**
 * Which steps of one function must keep their program order. An exclusive step follows every
 * earlier step of its order class; any other follows only the exclusive ones. Each resource has a
 * class of its own, except that those which only the same callees use share one.
 */
final class Ordering {
  /** The classes that a region touches, and those of them that it touches exclusively. */
  record Footprint(Set<OrderClass> touched, Set<OrderClass> exclusive) {}

  private static final int LEAST_HARMLESS_DISTANCE = 16;

  private final Resources resources;
  private final OrderPlan plan;
  private final Map<OrderClass, OrderClass> classes = new HashMap<>();
  private final Map<Region, Footprint> footprints = new HashMap<>();

  Ordering(Function function, Resources resources, OrderPlan plan) {
    this.plan = plan;
    this.resources = resources;
    var callees = new LinkedHashMap<OrderClass, Set<Function>>();
    for (Instruction step : function.instructions()) {
      for (OrderClass resource : resources.usedBy(step)) {
        if (step.opcode() == Opcode.CALL) {
          callees.computeIfAbsent(resource, unused -> new HashSet<>()).add(step.callee());
        } else {
          classes.put(resource, resource);
        }
      }
    }
    var byCallees = new HashMap<Set<Function>, OrderClass>();
    callees.forEach(
        (resource, users) ->
            classes.computeIfAbsent(
                resource, unused -> byCallees.computeIfAbsent(users, same -> resource)));
  }

  /** The class of a memory that the function accesses, or null if nothing can affect its reads. */
  @Nullable OrderClass classOf(Memory memory) {
    return classes.get(resources.of(memory));
  }

  /** From outside, the region of an order is one exclusive step of this class. */
  OrderClass classOf(AccessOrder order) {
    return requireNonNull(classOf(order.accesses().get(0).memory()));
  }

  /** Whether some read of a memory in a loop waits for a recent write of that loop's. */
  boolean readsWaitIn(Region.Loop loop, Memory memory) {
    return footprint(loop.body()).exclusive().contains(classOf(memory))
        || loop.body()
            .operations()
            .map(plan::of)
            .filter(Objects::nonNull)
            .distinct()
            .flatMap(order -> order.waits().stream())
            .anyMatch(
                wait ->
                    wait.after().opcode() == Opcode.READ
                        && wait.after().memory().equals(memory)
                        && wait.distance() < LEAST_HARMLESS_DISTANCE
                        && plan.places().of(loop.body()).holds(plan.places().of(wait.level())));
  }

  List<OrderClass> classesOf(Instruction step) {
    return resources.usedBy(step).stream()
        .map(resource -> requireNonNull(classes.get(resource)))
        .distinct()
        .toList();
  }

  /** A call is a mere reader of the memories that its function does not write. */
  List<OrderClass> exclusiveClassesOf(Instruction step) {
    return resources.usedBy(step).stream()
        .filter(resource -> isExclusive(step) && !resources.onlyReads(step, resource))
        .map(resource -> requireNonNull(classes.get(resource)))
        .distinct()
        .toList();
  }

  boolean isExclusive(Instruction step) {
    return resources.chainAll || step.hasEffect();
  }

  Footprint footprint(Region region) {
    Footprint known = footprints.get(region);
    if (known != null) {
      return known;
    }
    var footprint = new Footprint(new LinkedHashSet<>(), new LinkedHashSet<>());
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Operation operation) {
        List<OrderClass> touched =
            plan.of(operation.instruction()) == null
                ? classesOf(operation.instruction())
                : List.of();
        footprint.touched().addAll(touched);
        footprint
            .exclusive()
            .addAll(touched.isEmpty() ? touched : exclusiveClassesOf(operation.instruction()));
      } else if (step instanceof Region.Conditional conditional) {
        add(footprint, footprint(conditional.ifTrue()));
        add(footprint, footprint(conditional.ifFalse()));
      } else {
        Region body = ((Region.Loop) step).body();
        add(footprint, footprint(body));
        for (AccessOrder order : plan.of(body)) {
          footprint.touched().add(classOf(order));
          footprint.exclusive().add(classOf(order));
        }
      }
    }
    footprints.put(region, footprint);
    return footprint;
  }

  Footprint footprint(Region.Conditional conditional) {
    return footprint(new Region(List.of(conditional)));
  }

  private static void add(Footprint footprint, Footprint inner) {
    footprint.touched().addAll(inner.touched());
    footprint.exclusive().addAll(inner.exclusive());
  }
}

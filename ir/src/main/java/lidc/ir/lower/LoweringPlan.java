package lidc.ir.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.depend.AccessOrder;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Scope;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;

/**
 * The analyses of a structured kernel that lowering needs. It gives any number of equal circuits.
 */
public final class LoweringPlan {
  /**
   * What lowering takes from the command line, the pragmas and the target.
   *
   * @param chainAllAccesses whether all memory accesses keep their program order
   * @param outsideReadLatency cycles from the enable of an outside array to its data
   * @param stages the register stages of each operator
   * @param givesCredit whether the accesses of a loop may run as far ahead as their distances allow
   */
  public record Options(
      boolean chainAllAccesses,
      int outsideReadLatency,
      ToIntFunction<Computation> stages,
      Predicate<Region.Loop> givesCredit) {}

  /** One function, with its return. */
  record FunctionPlan(
      Function function,
      Region body,
      Instruction end,
      OrderPlan order,
      Ordering ordering,
      Awaited awaited) {}

  private final Kernel kernel;
  private final Options options;
  private final Set<Memory> states;
  private final List<FunctionPlan> functions = new ArrayList<>();
  private final Set<Memory> competing = new HashSet<>();

  public LoweringPlan(Kernel kernel, Options options) {
    this.kernel = kernel;
    this.options = options;
    var resources = new Resources(kernel, options.chainAllAccesses());
    states = resources.states;
    // A function whose calls have all been optimised away is left out.
    for (Function function :
        Stream.concat(Stream.of(kernel.body()), kernel.body().sharedCallees().stream()).toList()) {
      Region body = Regions.of(function);
      Instruction end = function.firstReturn().orElseThrow();
      var order = new OrderPlan(function, body, resources, options.givesCredit());
      functions.add(
          new FunctionPlan(
              function,
              body,
              end,
              order,
              new Ordering(function, resources, order),
              new Awaited(body, end.operands())));
      order.orders().stream()
          .filter(AccessOrder::competing)
          .forEach(each -> competing.add(each.accesses().get(0).memory()));
    }
  }

  public Circuit lower() {
    var circuit = new Circuit(kernel.signature(), kernel.memories(), kernel.body().location());
    var scopeNumbers = new HashMap<>(Map.of(kernel.body(), 0));
    for (FunctionPlan shared : functions.subList(1, functions.size())) {
      scopeNumbers.put(shared.function(), circuit.scopes().size());
      circuit.addScope(
          Scope.Kind.FUNCTION,
          circuit.root(),
          shared.function().name(),
          shared.function().location(),
          1);
    }
    for (int i = 0; i < functions.size(); i++) {
      new Lowering(this, functions.get(i), circuit, scopeNumbers)
          .run(functions.get(i), circuit, circuit.scopes().get(i));
    }
    return circuit;
  }

  /** How each function orders its accesses. */
  public List<OrderPlan> orders() {
    return functions.stream().map(FunctionPlan::order).toList();
  }

  Options options() {
    return options;
  }

  Set<Memory> states() {
    return states;
  }

  /** The memories whose writes need an arbiter. */
  Set<Memory> competing() {
    return competing;
  }
}

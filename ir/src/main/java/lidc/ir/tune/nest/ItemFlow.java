package lidc.ir.tune.nest;

import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;

/**
 * How values pass from one item of a nest to the next. An <em>early</em> one, such as a counter, is
 * known once an item has started. A <em>late</em> one needs its inner loop, so only the ends of
 * later items may use it.
 *
 * @param advance the steps after the inner loop that give the early values and the exit tests
 * @param epilogue the other steps after the inner loop
 * @param results the values that are used after the nest
 */
record ItemFlow(
    List<Region.Carried> early,
    List<Region.Carried> late,
    List<Region.Step> advance,
    List<Region.Step> epilogue,
    List<Instruction> results) {
  private static final Set<Opcode> ORDERLESS =
      EnumSet.of(Opcode.ADD, Opcode.MUL, Opcode.AND, Opcode.OR, Opcode.XOR);

  /** Nothing if an item cannot start until the one before has ended. */
  static Optional<ItemFlow> of(Nest nest, List<Instruction> results) {
    Set<Instruction> ending = Steps.defined(nest.epilogue());
    Set<Instruction> looping = Steps.defined(List.of(nest.inner()));
    var late = new LinkedHashSet<Region.Carried>();
    var unknown = new HashSet<Value>(looping);
    ending.stream().filter(step -> !step.opcode().isPure()).forEach(unknown::add);
    Predicate<Value> isLate =
        value -> !Collections.disjoint(Steps.slice(List.of(value), ending), unknown);
    while (late.addAll(
        nest.carried().stream().filter(value -> isLate.test(value.next())).toList())) {
      late.forEach(value -> unknown.add(value.phi()));
    }
    Set<Value> starting = Steps.used(Steps.join(nest.prologue(), List.of(nest.inner())));
    if (nest.guard() != null) {
      starting.add(nest.guard().conditional().condition());
    }
    List<Value> tests = nest.levels().stream().map(Region.Loop::condition).toList();
    if (tests.stream().anyMatch(isLate)
        || late.stream()
            .anyMatch(value -> nest.levels().size() > 1 || starting.contains(value.phi()))) {
      return Optional.empty();
    }
    List<Region.Carried> early =
        nest.carried().stream().filter(value -> !late.contains(value)).toList();
    Set<Value> needed =
        Steps.slice(
            Stream.concat(tests.stream(), early.stream().map(Region.Carried::next)).toList(),
            ending);
    Predicate<Region.Step> advances =
        step ->
            step instanceof Region.Operation operation && needed.contains(operation.instruction());
    return Optional.of(
        new ItemFlow(
            early,
            List.copyOf(late),
            nest.epilogue().stream().filter(advances).toList(),
            nest.epilogue().stream().filter(advances.negate()).toList(),
            results));
  }

  /**
   * Whether a carried value only gathers terms, by an operation for which their order is of no
   * account.
   */
  static boolean isOrderless(Region.Carried value) {
    return value.next() instanceof Instruction sum
        && ORDERLESS.contains(sum.opcode())
        && value.phi().users().equals(List.of(sum))
        && !sum.operand(0).equals(sum.operand(1));
  }

  /** Whether items may end in any order: all that outlives them is integer sums and their kin. */
  boolean allowsAnyOrder() {
    Set<Value> used = Steps.used(epilogue);
    return late.stream()
            .allMatch(
                value ->
                    isOrderless(value)
                        && !used.contains(value.next())
                        && late.stream().filter(other -> other.next().equals(value.next())).count()
                            == 1)
        && results.stream()
            .allMatch(result -> late.stream().anyMatch(value -> value.next().equals(result)));
  }
}

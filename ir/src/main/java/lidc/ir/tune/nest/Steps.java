package lidc.ir.tune.nest;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Definition;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Subscripts;
import lidc.ir.opt.Cost;
import lidc.ir.region.Region;
import lidc.ir.source.Location;

/** A sequence of steps in the making, and what the rewrites ask of any such sequence. */
final class Steps {
  private final List<Region.Step> steps = new ArrayList<>();
  private final Location location;

  Steps(Location location) {
    this.location = location;
  }

  Region region() {
    return new Region(steps);
  }

  void add(Region.Step step) {
    steps.add(step);
  }

  void addAll(List<Region.Step> more) {
    steps.addAll(more);
  }

  Instruction emit(Opcode opcode, Type type, Value... operands) {
    var instruction = new Instruction(opcode, type, List.of(operands), location);
    steps.add(new Region.Operation(instruction));
    return instruction;
  }

  Value and(Value left, Value right) {
    return emit(Opcode.AND, Type.I1, left, right);
  }

  Value or(Value left, Value right) {
    return emit(Opcode.OR, Type.I1, left, right);
  }

  /** Whether a condition has the given sense. */
  Value is(Value condition, boolean sense) {
    return sense ? condition : emit(Opcode.XOR, Type.I1, condition, Constant.TRUE);
  }

  Value plus(Value value, long constant) {
    return emit(Opcode.ADD, value.type(), value, new Constant(value.type(), constant));
  }

  Value compare(Opcode opcode, Value value, long constant) {
    return emit(opcode, Type.I1, value, new Constant(value.type(), constant));
  }

  Value select(Value condition, Value ifTrue, Value ifFalse) {
    return emit(Opcode.SELECT, ifTrue.type(), condition, ifTrue, ifFalse);
  }

  Value read(Memory memory, Value index, Type type) {
    Instruction word = emit(Opcode.READ, Type.integer(memory.width()), index);
    word.setMemory(memory);
    return type.isInteger() ? word : emit(Opcode.BITCAST, type, word);
  }

  void write(Memory memory, Value index, Value value) {
    Value word =
        value.type().isInteger()
            ? value
            : emit(Opcode.BITCAST, Type.integer(memory.width()), value);
    emit(Opcode.WRITE, Type.VOID, index, word).setMemory(memory);
  }

  /** Adds a conditional that has nothing to do if its condition is false. */
  void when(Value condition, Region arm, List<Region.Merge> merges) {
    steps.add(new Region.Conditional(condition, arm, new Region(List.of()), merges, location));
  }

  /** A phi for a merge or a loop that is still to come. */
  Instruction phi(Type type, String name) {
    var phi = new Instruction(Opcode.PHI, type, List.of(), location);
    phi.setName(name);
    return phi;
  }

  /** The same, with the type and the C name of a value. */
  Instruction phiFor(Value value) {
    return phi(value.type(), value instanceof Definition definition ? definition.name() : "");
  }

  /** The narrowest type that counts up to {@code most}. */
  static Type counting(long most) {
    return Type.integer(Math.max(1, Long.SIZE - Long.numberOfLeadingZeros(most)));
  }

  /** The steps, and all steps inside them, in program order. */
  static Stream<Region.Step> all(List<Region.Step> steps) {
    return steps.stream().flatMap(step -> Stream.concat(Stream.of(step), all(inside(step))));
  }

  private static List<Region.Step> inside(Region.Step step) {
    if (step instanceof Region.Conditional conditional) {
      return join(conditional.ifTrue().steps(), conditional.ifFalse().steps());
    }
    return step instanceof Region.Loop loop ? loop.body().steps() : List.of();
  }

  static List<Region.Step> join(List<Region.Step> first, List<Region.Step> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  static boolean holdsLoop(Region.Step step) {
    return all(List.of(step)).anyMatch(Region.Loop.class::isInstance);
  }

  static List<Instruction> accesses(List<Region.Step> steps) {
    return new Region(steps)
        .operations()
        .filter(step -> step.opcode() == Opcode.READ || step.opcode() == Opcode.WRITE)
        .toList();
  }

  /** The most reads or writes of one memory, if each of some accesses counts that many times. */
  static long busiestPort(List<Instruction> accesses, ToLongFunction<Instruction> times) {
    return accesses.stream()
        .collect(
            Collectors.groupingBy(
                access -> List.of(access.memory(), access.opcode()), Collectors.summingLong(times)))
        .values()
        .stream()
        .reduce(1L, Math::max);
  }

  static Set<Memory> written(Region.Loop loop) {
    return loop.body()
        .operations()
        .flatMap(step -> step.writtenMemories().stream())
        .collect(Collectors.toSet());
  }

  /** Whether some steps of a loop give the same values at any time in it, and do nothing else. */
  static boolean mayRepeat(List<Region.Step> steps, Region.Loop loop) {
    Set<Memory> written = written(loop);
    return new Region(steps)
        .operations()
        .allMatch(
            step ->
                step.opcode().isPure()
                    || (Cost.isHarmless(step) && !written.contains(step.memory())));
  }

  /** The values that a loop steps by a constant. */
  static List<Region.Carried> counters(Region.Loop loop) {
    return loop.carried().stream().filter(value -> Subscripts.stepOf(value) != 0).toList();
  }

  /** The steps that compute a loop's condition, if they need only its counters and invariants. */
  static Optional<List<Region.Step>> exitTest(Region.Loop loop) {
    Set<Instruction> own = defined(List.of(loop));
    counters(loop).forEach(counter -> own.remove(counter.phi()));
    Set<Value> test = slice(List.of(loop.condition()), own);
    return own.stream().filter(test::contains).allMatch(step -> step.opcode().isPure())
        ? Optional.of(
            all(loop.body().steps())
                .filter(
                    step ->
                        step instanceof Region.Operation operation
                            && test.contains(operation.instruction()))
                .toList())
        : Optional.empty();
  }

  static Region.Loop rebuilt(Region.Loop loop, List<Region.Carried> carried, Region body) {
    return new Region.Loop(
        loop.source(), carried, body, loop.condition(), loop.repeatsOn(), loop.trips());
  }

  /** The instructions and phis of some steps, at any depth. */
  static Set<Instruction> defined(List<Region.Step> steps) {
    return all(steps)
        .flatMap(Steps::definedBy)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** The instruction or the phis of a step itself. */
  static Stream<Instruction> definedBy(Region.Step step) {
    if (step instanceof Region.Conditional conditional) {
      return conditional.merges().stream().map(Region.Merge::phi);
    }
    return step instanceof Region.Loop loop
        ? loop.carried().stream().map(Region.Carried::phi)
        : Stream.of(((Region.Operation) step).instruction());
  }

  /** The operands, conditions and arguments of phis in some steps, at any depth. */
  static Set<Value> used(List<Region.Step> steps) {
    return all(steps).flatMap(Steps::usedBy).collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static Stream<Value> usedBy(Region.Step step) {
    if (step instanceof Region.Conditional conditional) {
      return Stream.concat(
          Stream.of(conditional.condition()),
          conditional.merges().stream()
              .flatMap(merge -> Stream.of(merge.ifTrue(), merge.ifFalse())));
    }
    return step instanceof Region.Loop loop
        ? Stream.concat(
            Stream.of(loop.condition()),
            loop.carried().stream().flatMap(value -> Stream.of(value.initial(), value.next())))
        : ((Region.Operation) step).instruction().operands().stream();
  }

  /** Some values, and all of {@code within} that they need. */
  static Set<Value> slice(Collection<? extends Value> roots, Set<Instruction> within) {
    var slice = new LinkedHashSet<Value>(roots);
    var work = new ArrayDeque<Value>(roots);
    while (!work.isEmpty()) {
      if (work.remove() instanceof Instruction instruction && within.contains(instruction)) {
        instruction.operands().stream().filter(slice::add).forEach(work::add);
      }
    }
    return slice;
  }
}

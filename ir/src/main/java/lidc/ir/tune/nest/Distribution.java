package lidc.ir.tune.nest;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Dependences;
import lidc.ir.depend.Shift;
import lidc.ir.depend.Subscripts;
import lidc.ir.opt.Cost;
import lidc.ir.region.Region;
import lidc.ir.source.Location;
import lidc.ir.structure.Replacements;
import lidc.ir.tune.Tuning;

/**
 * A loop cut in two after its first inner loop. Each part counts for itself; what the second needs
 * of the first, and cannot cheaply compute again, waits in a memory of its own. A loop that may run
 * longer than that memory is deep goes through both parts strip by strip.
 */
final class Distribution {
  private static final int STRIP = 128;

  private final Region.Loop loop;
  private final List<Region.Step> first;
  private final List<Region.Step> second;
  private final List<Region.Carried> counters;
  private final List<Region.Carried> others;
  private final List<Region.Step> test;
  private final List<Instruction> results;
  private final List<Region.Step> repeated = new ArrayList<>();
  private final List<Instruction> passed;
  private final long mostTrips;

  private Distribution(Region.Loop loop, int cut, List<Region.Step> test, Survey survey) {
    this.loop = loop;
    this.test = test;
    List<Region.Step> steps = loop.body().steps();
    first = steps.subList(0, cut);
    second = steps.subList(cut, steps.size());
    counters = Steps.counters(loop);
    others = loop.carried().stream().filter(value -> !counters.contains(value)).toList();
    results = survey.resultsOf(loop);
    mostTrips = survey.dependences().subscripts().mostTrips(loop);
    Set<Instruction> unrepeated = Steps.defined(first);
    for (Region.Step step : first) {
      if (step instanceof Region.Operation operation
          && isCheap(operation.instruction())
          && operation.instruction().operands().stream().noneMatch(unrepeated::contains)) {
        repeated.add(step);
        unrepeated.remove(operation.instruction());
      }
    }
    Set<Value> needed = Steps.used(second);
    needed.addAll(results);
    others.forEach(value -> needed.add(value.next()));
    passed = unrepeated.stream().filter(needed::contains).toList();
  }

  private static boolean isCheap(Instruction instruction) {
    return instruction.opcode().isPure() && !Cost.isSlow(instruction);
  }

  /**
   * Nothing unless the loop is counted, and no first part needs the second of an earlier iteration.
   */
  static Optional<Distribution> of(Region.Loop loop, Survey survey) {
    List<Region.Step> steps = loop.body().steps();
    int cut =
        IntStream.range(0, steps.size())
                .filter(i -> Steps.holdsLoop(steps.get(i)))
                .findFirst()
                .orElse(-1)
            + 1;
    return Steps.exitTest(loop)
        .filter(test -> cut > 0 && Survey.fixedOrder(loop).isEmpty())
        .map(test -> new Distribution(loop, cut, test, survey))
        .filter(parts -> parts.isLegal(survey.dependences()));
  }

  private boolean isLegal(Dependences dependences) {
    Set<Value> used = Steps.used(first);
    int loops = dependences.places().of(loop.body()).loops().size();
    List<Shift> later = Dependences.at(loops - 1, Shift.LATER, loops);
    return others.stream().noneMatch(value -> used.contains(value.phi()))
        && Steps.accesses(second).stream()
            .noneMatch(
                early ->
                    Steps.accesses(first).stream()
                        .anyMatch(
                            late ->
                                Survey.conflict(early, late)
                                    && dependences.mayMeet(early, late, later)));
  }

  List<Region.Step> first() {
    return first;
  }

  List<Region.Step> second() {
    return second;
  }

  /** The added area, in the measure of {@link Cost}. */
  long cost() {
    return passed.size() * (4 + depth() / 32) + 4L * counters.size();
  }

  private boolean isInStrips() {
    return mostTrips > 2 * STRIP;
  }

  private long depth() {
    return isInStrips() ? STRIP : Math.max(2, mostTrips);
  }

  NestRewriter.Rewritten build(Tuning tuning) {
    var memories = new LinkedHashMap<Instruction, Memory>();
    passed.forEach(value -> memories.put(value, memoryFor(value, tuning)));
    var strip = new Copy();
    loop.carried()
        .forEach(
            value ->
                strip.put(value.phi(), isInStrips() ? value.phi().blankCopy() : value.initial()));
    var producer = new Part(strip, true);
    var consumer = new Part(strip, false);
    consumer.body.addAll(consumer.values.of(repeated));
    producer.body.addAll(first);
    memories.forEach(
        (value, memory) -> {
          producer.body.write(memory, producer.slot, value);
          consumer.values.put(value, consumer.body.read(memory, consumer.slot, value.type()));
        });
    var seen = new Replacements();
    Stream.concat(counters.stream().map(Region.Carried::phi), Steps.defined(first).stream())
        .filter(value -> !consumer.values.of(value).equals(value))
        .forEach(value -> seen.put(value, consumer.values.of(value)));
    consumer.body.addAll(seen.throughout(new Region(second)).steps());
    others.forEach(
        value ->
            consumer.carried.add(
                new Region.Carried(value.phi(), strip.of(value.phi()), seen.of(value.next()))));
    var after = new LinkedHashMap<Value, Value>();
    results.stream()
        .filter(value -> !seen.of(value).equals(value))
        .forEach(value -> after.put(value, seen.of(value)));
    List<Region.Step> parts = List.of(producer.loop(), consumer.loop());
    return new NestRewriter.Rewritten(
        isInStrips() ? List.of(strips(parts, consumer, strip)) : parts, after);
  }

  private Memory memoryFor(Instruction value, Tuning tuning) {
    Location location = loop.source().location();
    String name =
        tuning.memoryName(
            (value.name().isEmpty() ? "value" : value.name()) + ".line" + location.line());
    var memory =
        new Memory(name, Memory.Kind.INSIDE, value.type().width(), depth(), new long[0], location);
    tuning.add(memory);
    return memory;
  }

  /** The loop around both parts, which starts each strip where the second part left the last. */
  private Region.Loop strips(List<Region.Step> parts, Part consumer, Copy strip) {
    List<Region.Carried> carried =
        loop.carried().stream()
            .map(
                value ->
                    new Region.Carried(
                        (Instruction) strip.of(value.phi()),
                        value.initial(),
                        consumer.nextOf(value)))
            .toList();
    return new Region.Loop(
        new LoopSource(loop.source().keyword(), loop.source().location(), List.of()),
        carried,
        new Region(parts),
        consumer.repeats,
        true,
        0);
  }

  /** One of the two loops, with its own counters and exit test. */
  private final class Part {
    final Steps body = new Steps(loop.source().location());
    final Copy values = new Copy();
    final List<Region.Carried> carried = new ArrayList<>();
    final Instruction slot = body.phi(Steps.counting(depth() - 1), "slot");
    final Value repeats;

    Part(Copy strip, boolean keepsPhis) {
      var tester = new Copy();
      for (Region.Carried counter : counters) {
        Instruction phi = keepsPhis ? counter.phi() : values.blank(counter.phi());
        tester.put(counter.phi(), phi);
        carried.add(
            new Region.Carried(
                phi, strip.of(counter.phi()), body.plus(phi, Subscripts.stepOf(counter))));
      }
      carried.add(new Region.Carried(slot, new Constant(slot.type(), 0), body.plus(slot, 1)));
      body.addAll(tester.of(test));
      repeats = body.is(tester.of(loop.condition()), loop.repeatsOn());
    }

    Value nextOf(Region.Carried original) {
      return carried.stream()
          .filter(value -> value.phi().equals(values.of(original.phi())))
          .findFirst()
          .orElseThrow()
          .next();
    }

    Region.Loop loop() {
      Value goesOn =
          isInStrips() ? body.and(repeats, body.compare(Opcode.NE, slot, STRIP - 1)) : repeats;
      return new Region.Loop(loop.source(), carried, body.region(), goesOn, true, 0);
    }
  }
}

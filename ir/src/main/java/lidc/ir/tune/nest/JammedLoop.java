package lidc.ir.tune.nest;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Stream;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Subscripts;
import lidc.ir.region.Region;
import lidc.ir.source.Location;

/**
 * Builds a loop that does several iterations of a {@link Jam} at once. Between two inner loops, the
 * copies follow each other in their old order. The first copy is the loop's own code; each other
 * one runs only if the loop would have come to it, unless the factor divides the trips.
 */
final class JammedLoop {
  private final Jam jam;
  private final Region.Loop loop;
  private final int factor;
  private final Location location;
  private final List<Copy> copies = new ArrayList<>();

  /** Whether each copy has an iteration to do. */
  private final List<Value> alive = new ArrayList<>();

  JammedLoop(Jam jam, int factor) {
    this.jam = jam;
    this.factor = factor;
    loop = jam.loop();
    location = loop.source().location();
  }

  NestRewriter.Rewritten build() {
    var body = new Steps(location);
    Value repeats = count(body);
    List<Region.Step> steps = loop.body().steps();
    int lastRun = Jam.lastRun(steps);
    body.addAll(jam(steps.subList(0, lastRun)).steps());
    var latest = new LinkedHashMap<Value, Value>();
    Stream.concat(jam.late().stream().map(Region.Carried::next), jam.results().stream())
        .forEach(value -> latest.put(value, value));
    body.addAll(steps.subList(lastRun, steps.size()));
    for (int i = 0; i < copies.size(); i++) {
      Copy copy = copies.get(i);
      Value isAlive = alive.get(i);
      jam.late().forEach(value -> copy.put(value.phi(), requireNonNull(latest.get(value.next()))));
      addCopy(i, steps.subList(lastRun, steps.size()), body);
      latest.replaceAll((value, before) -> body.select(isAlive, copy.of(value), before));
    }
    var carried = new ArrayList<Region.Carried>();
    jam.counters()
        .forEach(
            value ->
                carried.add(
                    new Region.Carried(
                        value.phi(),
                        value.initial(),
                        body.plus(value.phi(), factor * Subscripts.stepOf(value)))));
    jam.late()
        .forEach(
            value ->
                carried.add(
                    new Region.Carried(
                        value.phi(), value.initial(), requireNonNull(latest.get(value.next())))));
    latest.keySet().retainAll(jam.results());
    return new NestRewriter.Rewritten(
        List.of(new Region.Loop(loop.source(), carried, body.region(), repeats, true, 0)), latest);
  }

  /** Gives each copy its counters, and says whether the loop goes on after the last. */
  private Value count(Steps body) {
    boolean divides = loop.trips() > 0 && loop.trips() % factor == 0;
    Value goesOn = Constant.TRUE;
    for (int i = 0; i < factor; i++) {
      var copy = new Copy();
      for (Region.Carried counter : jam.counters()) {
        copy.put(counter.phi(), body.plus(counter.phi(), i * Subscripts.stepOf(counter)));
      }
      if (i > 0) {
        copies.add(copy);
        alive.add(divides ? Constant.TRUE : goesOn);
      }
      var tester = new Copy();
      jam.counters().forEach(counter -> tester.put(counter.phi(), copy.of(counter.phi())));
      body.addAll(tester.of(jam.test()));
      Value repeats = body.is(tester.of(loop.condition()), loop.repeatsOn());
      goesOn = divides ? repeats : body.and(goesOn, repeats);
    }
    return goesOn;
  }

  private Region jam(List<Region.Step> steps) {
    var jammed = new Steps(location);
    int from = 0;
    for (int to = 0; to <= steps.size(); to++) {
      if (to == steps.size() || Steps.holdsLoop(steps.get(to))) {
        jammed.addAll(steps.subList(from, to));
        for (int i = 0; i < copies.size(); i++) {
          addCopy(i, steps.subList(from, to), jammed);
        }
        if (to < steps.size()) {
          jammed.add(
              steps.get(to) instanceof Region.Loop inner
                  ? jam(inner)
                  : jam((Region.Conditional) steps.get(to)));
        }
        from = to + 1;
      }
    }
    return jammed.region();
  }

  private Region.Loop jam(Region.Loop inner) {
    List<Region.Carried> own =
        inner.carried().stream().filter(value -> !jam.shared().contains(value.phi())).toList();
    copies.forEach(copy -> own.forEach(value -> copy.blank(value.phi())));
    Region body = jam(inner.body().steps());
    var carried = new ArrayList<>(inner.carried());
    copies.forEach(
        copy ->
            own.forEach(
                value ->
                    carried.add(
                        new Region.Carried(
                            (Instruction) copy.of(value.phi()),
                            copy.of(value.initial()),
                            copy.of(value.next())))));
    return Steps.rebuilt(inner, carried, body);
  }

  private Region.Conditional jam(Region.Conditional guard) {
    Region ifTrue = jam(guard.ifTrue().steps());
    Region ifFalse = jam(guard.ifFalse().steps());
    var merges = new ArrayList<>(guard.merges());
    copies.forEach(copy -> merges.addAll(copy.mergesOf(guard)));
    return new Region.Conditional(guard.condition(), ifTrue, ifFalse, merges, guard.location());
  }

  /**
   * Adds a copy of steps that hold no loop. One that may be dead computes all the same, from
   * counters that are defined; only its accesses and its conditionals are held back.
   */
  private void addCopy(int number, List<Region.Step> steps, Steps to) {
    Copy copy = copies.get(number);
    for (Region.Step step : steps) {
      boolean isPure =
          step instanceof Region.Operation operation && operation.instruction().opcode().isPure();
      if (isPure && jam.shared().contains(((Region.Operation) step).instruction())) {
        continue;
      }
      List<Region.Step> copied = copy.of(List.of(step));
      if (isPure || alive.get(number).equals(Constant.TRUE)) {
        to.addAll(copied);
        continue;
      }
      var merges = new ArrayList<Region.Merge>();
      Steps.definedBy(step)
          .filter(value -> !value.type().isVoid())
          .forEach(
              value -> {
                Instruction phi = to.phiFor(value);
                merges.add(new Region.Merge(phi, copy.of(value), new Undefined(value.type())));
                copy.put(value, phi);
              });
      to.when(alive.get(number), new Region(copied), merges);
    }
  }
}

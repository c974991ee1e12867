package lidc.ir.tune.nest;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Subscripts;
import lidc.ir.region.Region;
import lidc.ir.source.Location;
import lidc.ir.source.Pragma;
import lidc.ir.structure.Replacements;

/**
 * Builds the one loop that takes the place of an interleaved nest. Its iterations serve the lanes
 * in turn, so a lane's state is what the loop computed one round before, and waits in a queue. A
 * free lane takes the next item and runs its prologue; a lane with an item runs one iteration of
 * the inner loop, and after the last one the epilogue. Unless its trips are constant, the loop ends
 * after a round without work.
 */
final class LaneLoop {
  private static final int EXIT_LAG = 2;

  private final Interleaving plan;
  private final Nest nest;
  private final ItemFlow flow;
  private final Location location;
  private final Steps body;
  private final List<Region.Carried> carried = new ArrayList<>();

  /** What the current lane has for the values of its item. */
  private final Replacements lane = new Replacements();

  /** What the current lane had one round before, for each phi of the inner loop. */
  private final Map<Instruction, Instruction> previous = new HashMap<>();

  private final Map<Value, Value> results = new LinkedHashMap<>();

  /** Where the next strip starts, for the counters that run on. */
  private final Map<Instruction, Value> resumed = new HashMap<>();

  /** What a strip computes before it enters the lanes. */
  private final Steps beforeLanes;

  /** Whether the nest has more items. */
  private final Instruction remain;

  /** What {@link #remain} is after an iteration. */
  private Value itemsRemain = Constant.FALSE;

  LaneLoop(Interleaving plan) {
    this.plan = plan;
    nest = plan.nest();
    flow = plan.flow();
    location = nest.outer().source().location();
    body = new Steps(location);
    beforeLanes = new Steps(location);
    remain = body.phi(Type.I1, "more");
  }

  /** Moves the nest's instructions into the new loop. */
  Region.Loop build() {
    Region.Loop loop = lanes();
    return plan.hazards().reach().isLimited() ? inStrips(loop) : loop;
  }

  /** The loop that enters the lanes again while items are left, with what they last carried. */
  private Region.Loop inStrips(Region.Loop loop) {
    Set<Instruction> lasting =
        nest.carried().stream().map(Region.Carried::phi).collect(Collectors.toSet());
    var around = new ArrayList<Region.Carried>();
    var within = new ArrayList<Region.Carried>();
    for (Region.Carried value : loop.carried()) {
      if (lasting.contains(value.phi())) {
        Instruction phi = body.phiFor(value.phi());
        around.add(
            new Region.Carried(
                phi, value.initial(), resumed.getOrDefault(value.phi(), value.next())));
        within.add(new Region.Carried(value.phi(), phi, value.next()));
      } else {
        within.add(value);
      }
    }
    var strip = new Steps(location);
    strip.addAll(beforeLanes.region().steps());
    strip.add(Steps.rebuilt(loop, within, loop.body()));
    return new Region.Loop(
        new LoopSource(nest.outer().source().keyword(), location, List.of()),
        around,
        strip.region(),
        itemsRemain,
        true,
        0);
  }

  private Region.Loop lanes() {
    Instruction wasBusy = body.phi(Type.I1, "busy");
    Value busy = body.and(pastFirstRound(), wasBusy);
    Value asks = paced(body.is(busy, false));
    Value room = hasRoom(asks);
    Value starts = body.and(body.and(asks, room), remain);
    Value enters = start(asks, starts);
    Value occupied = body.or(busy, starts);
    Value repeats = iterate(body.or(busy, body.and(starts, enters)));
    delay(repeats, wasBusy);
    finish(body.and(occupied, body.is(repeats, false)));
    Value left =
        plan.trips() > 0
            ? countdown("left", Constant.FALSE, plan.trips() - 1)
            : countdown("idle", lagging(body.or(busy, body.and(remain, room))), plan.lanes());
    Value goesOn = body.compare(Opcode.NE, left, 0);
    LoopSource source = nest.inner().source();
    List<Pragma> pragmas =
        Stream.concat(
                source.pragmas().stream(),
                plan.hazards().distances(plan.lanes(), plan.spacing()).stream())
            .toList();
    return new Region.Loop(
        new LoopSource(source.keyword(), source.location(), pragmas),
        carried,
        body.region(),
        goesOn,
        true,
        plan.trips());
  }

  /** What stands, after the new loop, for each value that was used after the nest. */
  Map<Value, Value> results() {
    return results;
  }

  /** Until this is true, the queues give undefined words. */
  private Value pastFirstRound() {
    Instruction past = body.phi(Type.I1, "filled");
    Instruction turn = body.phi(Steps.counting(plan.lanes() - 1), "lane");
    carried.add(new Region.Carried(turn, new Constant(turn.type(), 0), body.plus(turn, 1)));
    carried.add(
        new Region.Carried(
            past, Constant.FALSE, body.or(past, body.compare(Opcode.EQ, turn, plan.lanes() - 1))));
    return past;
  }

  /** Whether a lane may take an item, given whether it is free. */
  private Value paced(Value isFree) {
    if (!plan.isStaggered()) {
      return isFree;
    }
    Instruction isDue = body.phi(Type.I1, "due");
    Value asks = body.and(isFree, isDue);
    Value isOver = body.compare(Opcode.EQ, countdown("pause", asks, plan.spacing() - 1), 1);
    carried.add(
        new Region.Carried(
            isDue, Constant.TRUE, body.and(body.is(asks, false), body.or(isDue, isOver))));
    return asks;
  }

  /**
   * Whether the strip may take one more item. It counts requests, which keeps it off the levels'
   * recurrence.
   */
  private Value hasRoom(Value asks) {
    Reach reach = plan.hazards().reach();
    if (!reach.isLimited()) {
      return Constant.TRUE;
    }
    Value fits = reach.holdsForSteps(nest.inner(), beforeLanes);
    if (reach.items() < Subscripts.UNBOUNDED) {
      Instruction taken = body.phi(Steps.counting(reach.items() - 1), "taken");
      carried.add(
          new Region.Carried(
              taken, new Constant(taken.type(), 0), body.select(asks, body.plus(taken, 1), taken)));
      fits = body.and(fits, body.compare(Opcode.NE, taken, reach.items() - 1));
    }
    Instruction room = body.phi(Type.I1, "room");
    carried.add(
        new Region.Carried(
            room, Constant.TRUE, body.and(room, body.or(body.is(asks, false), fits))));
    return room;
  }

  /**
   * Whether there was work a little earlier. All phis wait for the exit test, so it must not wait
   * for them.
   */
  private Value lagging(Value hasWork) {
    Value earlier = hasWork;
    for (int i = 0; i < EXIT_LAG; i++) {
      Instruction phi = body.phi(Type.I1, "working");
      carried.add(new Region.Carried(phi, Constant.TRUE, earlier));
      earlier = phi;
    }
    return earlier;
  }

  /** A counter that starts at {@code from}, is set to it again on request, and otherwise falls. */
  private Value countdown(String name, Value restarts, long from) {
    Instruction counter = body.phi(Steps.counting(from), name);
    var full = new Constant(counter.type(), from);
    carried.add(
        new Region.Carried(counter, full, body.select(restarts, full, body.plus(counter, -1))));
    return counter;
  }

  /** Adds the prologue, and gives whether an item that starts now enters its inner loop. */
  private Value start(Value asks, Value starts) {
    List<Instruction> held = plan.heldValues();
    var arm = new Steps(location);
    var merges = new ArrayList<Region.Merge>();
    var entered = new Replacements();
    arm.addAll(nest.before());
    Value enters = enterGuard(arm, entered);
    arm.addAll(flow.advance());
    advance(asks, arm, merges);
    for (Instruction value : held) {
      Instruction earlier = body.phiFor(value);
      Instruction now = merge(merges, entered.of(value), earlier);
      delay(now, earlier);
      lane.put(value, now);
    }
    for (Region.Carried value : nest.inner().carried()) {
      Instruction earlier = body.phiFor(value.phi());
      previous.put(value.phi(), earlier);
      Instruction now = merge(merges, entered.of(value.initial()), earlier);
      now.setName(value.phi().name());
      lane.put(value.phi(), now);
    }
    Value exported = merge(merges, enters, new Undefined(Type.I1));
    body.when(starts, arm.region(), merges);
    return exported;
  }

  /** Adds what precedes the inner loop under its guard, and gives whether the guard lets it run. */
  private Value enterGuard(Steps arm, Replacements entered) {
    Nest.Guard guard = nest.guard();
    if (guard == null) {
      return Constant.TRUE;
    }
    Value enters = arm.is(guard.conditional().condition(), guard.sense());
    Set<Value> needed = new HashSet<>(plan.heldValues());
    nest.inner().carried().forEach(value -> needed.add(value.initial()));
    var merges = new ArrayList<Region.Merge>();
    Steps.defined(guard.before()).stream()
        .filter(needed::contains)
        .forEach(value -> entered.put(value, export(merges, value)));
    arm.when(enters, new Region(guard.before()), merges);
    return enters;
  }

  /** Steps the levels on to the next item, as the wheels of a counter turn. */
  private void advance(Value asks, Steps arm, List<Region.Merge> merges) {
    Value stays = Constant.FALSE;
    for (int i = nest.levels().size() - 1; i >= 0; i--) {
      Region.Loop level = nest.levels().get(i);
      Value repeats = arm.is(level.condition(), level.repeatsOn());
      for (Region.Carried value : level.carried()) {
        if (nest.levels().size() == 1
            && flow.early().contains(value)
            && Subscripts.stepOf(value) != 0) {
          count(value, asks, merges);
        } else if (flow.early().contains(value)) {
          Value turned = i == 0 ? value.next() : arm.select(repeats, value.next(), value.initial());
          carried.add(
              new Region.Carried(
                  value.phi(),
                  value.initial(),
                  merge(merges, arm.select(stays, value.phi(), turned), value.phi())));
        }
      }
      stays = arm.or(stays, repeats);
    }
    itemsRemain = merge(merges, stays, remain);
    carried.add(new Region.Carried(remain, Constant.TRUE, itemsRemain));
  }

  /**
   * Steps a counter on each request, also past the last item, which keeps the level's exit test off
   * its recurrence. The next strip starts from a copy that has not run on.
   */
  private void count(Region.Carried counter, Value asks, List<Region.Merge> merges) {
    Instruction phi = counter.phi();
    // A select after the adder would not fit the cycle, so the step is chosen before it.
    Value step =
        body.select(
            asks,
            new Constant(phi.type(), Subscripts.stepOf(counter)),
            new Constant(phi.type(), 0));
    Value stepped = body.emit(Opcode.ADD, phi.type(), phi, step);
    carried.add(new Region.Carried(phi, counter.initial(), stepped));
    Instruction copy = body.phiFor(phi);
    Instruction next = merge(merges, stepped, copy);
    carried.add(new Region.Carried(copy, new Constant(phi.type(), 0), next));
    resumed.put(phi, next);
  }

  /** Adds an iteration of the inner loop, and gives whether its item needs another. */
  private Value iterate(Value runs) {
    Region.Loop inner = nest.inner();
    Set<Instruction> own = Steps.defined(inner.body().steps());
    Set<Value> needed = Steps.used(flow.epilogue());
    needed.addAll(flow.results());
    needed.add(inner.condition());
    Stream.concat(inner.carried().stream(), flow.late().stream())
        .forEach(value -> needed.add(value.next()));
    Region work = lane.throughout(inner.body());
    if (mayRunIdle()) {
      body.addAll(work.steps());
    } else {
      var merges = new ArrayList<Region.Merge>();
      own.stream()
          .filter(needed::contains)
          .forEach(value -> lane.put(value, export(merges, value)));
      body.when(runs, work, merges);
    }
    inner
        .carried()
        .forEach(value -> delay(lane.of(value.next()), requireNonNull(previous.get(value.phi()))));
    return body.and(runs, body.is(lane.of(inner.condition()), inner.repeatsOn()));
  }

  /**
   * Whether a free lane may go on with its last item's values: it has some, and they do no harm.
   */
  private boolean mayRunIdle() {
    List<Region.Step> steps = nest.inner().body().steps();
    return plan.trips() > 0
        && !plan.isStaggered()
        && nest.items() >= plan.lanes()
        && steps.stream().allMatch(Region.Operation.class::isInstance)
        && Steps.mayRepeat(steps, nest.outermost());
  }

  /** Adds the epilogue, and keeps what outlives its item. */
  private void finish(Value ends) {
    var merges = new ArrayList<Region.Merge>();
    var kept = new HashMap<Value, Value>();
    for (Region.Carried value : flow.late()) {
      Instruction next = merge(merges, lane.of(value.next()), value.phi());
      carried.add(new Region.Carried(value.phi(), value.initial(), next));
      kept.put(value.next(), next);
    }
    for (Instruction result : flow.results()) {
      Value last = kept.get(result);
      if (last == null) {
        Instruction earlier = body.phiFor(result);
        last = merge(merges, lane.of(result), earlier);
        carried.add(new Region.Carried(earlier, new Constant(result.type(), 0), last));
      }
      results.put(result, last);
    }
    body.when(ends, lane.throughout(new Region(flow.epilogue())), merges);
  }

  private Instruction merge(List<Region.Merge> merges, Value ifTrue, Value ifFalse) {
    Instruction phi = body.phiFor(ifTrue);
    merges.add(new Region.Merge(phi, ifTrue, ifFalse));
    return phi;
  }

  private Instruction export(List<Region.Merge> merges, Value value) {
    return merge(merges, value, new Undefined(value.type()));
  }

  /** Makes the phi {@code earlier} what {@code value} was one round before. */
  private void delay(Value value, Instruction earlier) {
    Value from = value;
    for (int turn = 1; turn <= plan.lanes(); turn++) {
      Instruction link = turn == plan.lanes() ? earlier : body.phiFor(earlier);
      carried.add(new Region.Carried(link, new Undefined(value.type()), from));
      from = link;
    }
  }
}

package lidc.ir.tune.loops;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Subscripts;
import lidc.ir.region.Region;

/**
 * A legal way to make one loop of two. The first runs {@code lead} trips ahead, and the second
 * makes its remaining trips afterwards.
 *
 * @param resumed the second loop's reductions that go on from a result of the first. They start
 *     from nothing instead, and take that result in at the end.
 * @param isMirrored whether the second loop runs backwards, which one that only reduces may
 * @param shared for reads of the second loop, the access of the first that has their word
 */
record Fusion(
    Neighbours loops,
    long lead,
    List<Reduction> resumed,
    boolean isMirrored,
    Map<Instruction, Instruction> shared) {
  /** The trips of the second loop after the fused one; at most, if they are not constant. */
  long tail() {
    return loops.second().trips() - loops.first().trips() + lead;
  }

  long cost() {
    return lead * Steps.cost(loops.first()) + tail() * Steps.cost(loops.second());
  }

  /** Appends what stands for both loops and the steps between them. */
  void write(Round round, List<Region.Step> steps) {
    steps.addAll(loops.ahead());
    Unfolding first = round.unfold(loops.first());
    Unfolding second = round.unfold(loops.second());
    resumed.forEach(reduction -> second.restart(reduction.value(), reduction.identity()));
    boolean isCounted = loops.first().trips() > 0;
    first.run(lead, isCounted, steps);
    if (isCounted || lead == 0) {
      steps.add(fused(first, second));
    } else {
      Unfolding.State firstBefore = first.state();
      Unfolding.State secondBefore = second.state();
      Region.Loop fused = fused(first, second);
      steps.add(
          first.guard(
              firstBefore.condition(),
              List.of(fused),
              Stream.concat(
                      first.merges(firstBefore).stream(), second.merges(secondBefore).stream())
                  .toList()));
    }
    if (isCounted) {
      second.count(loops.first().trips() - lead, steps);
    }
    second.run(tail(), isCounted, steps);
    first.finish(round::replace);
    second.finish((old, value) -> round.replace(old, completed(old, value, steps)));
    steps.addAll(loops.behind());
  }

  private Region.Loop fused(Unfolding first, Unfolding second) {
    List<Region.Carried> firstHeads = first.open();
    List<Region.Carried> secondHeads = second.open();
    var body = new ArrayList<Region.Step>();
    Map<Value, Value> copies = first.run(body);
    var words = new HashMap<Value, Value>();
    shared.forEach(
        (read, source) -> {
          Value word = source.opcode() == Opcode.READ ? source : source.operand(1);
          words.put(read, copies.getOrDefault(word, word));
        });
    if (isMirrored) {
      runBackwards(second, secondHeads, words, body);
    } else {
      second.run(body, words);
    }
    List<Region.Carried> carried = new ArrayList<>(first.close(firstHeads));
    carried.addAll(second.close(secondHeads));
    return first.repeating(carried, body);
  }

  /** Each counter starts at its last value, and steps the other way. */
  private void runBackwards(
      Unfolding second,
      List<Region.Carried> heads,
      Map<Value, Value> words,
      List<Region.Step> body) {
    second.run(body, words);
    for (int i = 0; i < heads.size(); i++) {
      Region.Carried counter = loops.second().carried().get(i);
      long step = Subscripts.stepOf(counter);
      if (step != 0 && counter.initial() instanceof Constant initial) {
        Instruction phi = heads.get(i).phi();
        heads.set(
            i,
            new Region.Carried(
                phi,
                new Constant(phi.type(), initial.bits() + step * (loops.second().trips() - 1)),
                phi));
        second.restart(
            counter,
            Steps.emit(
                body,
                phi.location(),
                Opcode.ADD,
                phi.type(),
                phi,
                new Constant(phi.type(), -step)));
      }
    }
  }

  private Value completed(Value result, Value partial, List<Region.Step> steps) {
    for (Reduction reduction : resumed) {
      if (reduction.value().next().equals(result)) {
        return Steps.emit(
            steps,
            reduction.value().phi().location(),
            reduction.operation(),
            partial.type(),
            reduction.value().initial(),
            partial);
      }
    }
    return partial;
  }
}

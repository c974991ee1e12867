package lidc.ir.tune.steering;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import lidc.ir.cdfg.Definition;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.opt.Cost;
import lidc.ir.region.Region;
import lidc.ir.structure.RegionWriter;
import lidc.ir.structure.Replacements;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.tune.Wishes;
import org.jspecify.annotations.Nullable;

/**
 * Makes a steered conditional of each select, {@code &&} and {@code ||} whose wait for an operand
 * that it does not use holds up its loop, or its function's result. Slow work that nothing else
 * needs moves into the arm; other slow work goes on beside it, and its result is dropped when it
 * comes.
 */
public final class EvaluateEarly implements TuningPass {
  private static final int MOST_CHOICES = 8;

  /** The estimate must fall to this part of what it was. */
  private static final double MOST_SHARE = 0.85;

  /** Two gates and a merge in place of a select. */
  private static final int COST = 2;

  /** Work that starts no more than this before the condition is known can wait for it. */
  private static final double SAME_CYCLE = 0.6;

  /** A choice, and the work that moves into its slow arm. */
  private record Steered(Choice choice, List<Instruction> sunk) {}

  @Override
  public String name() {
    return "evaluate-early";
  }

  @Override
  public boolean run(Function function, Tuning tuning) {
    var survey = new Survey(function, tuning);
    var chosen = new HashMap<Instruction, Steered>();
    choose(null, tuning.wishes().of(Mechanism.EARLY, function), survey, chosen);
    for (Region.Loop loop : survey.places.loops()) {
      choose(loop, tuning.wishes().of(Mechanism.EARLY, loop.source()), survey, chosen);
    }
    if (chosen.isEmpty()) {
      return false;
    }
    var replaced = new Replacements();
    Set<Instruction> sunk =
        chosen.values().stream()
            .flatMap(steered -> steered.sunk().stream())
            .collect(Collectors.toSet());
    RegionWriter.write(function, replaced.throughout(rewrite(survey.body, chosen, sunk, replaced)));
    return true;
  }

  private static void choose(
      Region.@Nullable Loop loop,
      Wishes.Wish wish,
      Survey survey,
      Map<Instruction, Steered> chosen) {
    Region body = loop == null ? survey.body : loop.body();
    if (wish.isForbidden()
        || !Survey.isSmall(body)
        || body.operations().allMatch(step -> Choice.of(step).isEmpty())) {
      return;
    }
    Pacing strict = Pacing.of(survey, loop, List.of());
    List<Choice> safe =
        strict.waiting().stream()
            .filter(
                choice ->
                    choice.condition() instanceof Definition
                        && !survey.unknowns().contains(choice.condition()))
            .toList();
    if (safe.isEmpty()) {
      survey
          .tuning
          .wishes()
          .refuse(
              wish,
              strict.waiting().isEmpty()
                  ? "no select here waits for a slow operand"
                  : "the condition may come from a read that the program does not make");
      return;
    }
    List<Choice> choices = wish.isForced() ? safe : thatPay(safe, loop, strict.interval(), survey);
    Set<Instruction> results = choices.stream().map(Choice::result).collect(Collectors.toSet());
    for (Choice choice : choices) {
      String what = choice.result().opcode() == Opcode.SELECT ? "select" : "condition";
      if (survey.tuning.grant(
          wish,
          COST,
          choice.result().location(),
          "this " + what + " waits for its slow operand only when it needs it")) {
        chosen.put(choice.result(), new Steered(choice, ownWork(choice, results, strict, survey)));
      }
    }
  }

  /** Some choices pay only together, so those that are not missed are left out one by one. */
  private static List<Choice> thatPay(
      List<Choice> all, Region.@Nullable Loop loop, double strict, Survey survey) {
    List<Choice> kept = all.subList(0, Math.min(all.size(), MOST_CHOICES));
    double interval = Pacing.of(survey, loop, kept).interval();
    Region body = loop == null ? survey.body : loop.body();
    // Nothing is known here of the time that a call takes.
    if (interval >= MOST_SHARE * strict
        || body.operations().anyMatch(step -> step.opcode() == Opcode.CALL)) {
      return List.of();
    }
    for (Choice choice : kept) {
      List<Choice> fewer = kept.stream().filter(other -> !other.equals(choice)).toList();
      kept = Pacing.of(survey, loop, fewer).interval() <= interval ? fewer : kept;
    }
    return kept;
  }

  /** The work that only the slow operand needs, and that does not start before the condition. */
  private static List<Instruction> ownWork(
      Choice choice, Set<Instruction> steered, Pacing pacing, Survey survey) {
    Region home = survey.places.of(choice.result()).region();
    Set<Memory> written =
        home.operations()
            .flatMap(step -> step.writtenMemories().stream())
            .collect(Collectors.toSet());
    var sunk = new ArrayDeque<Instruction>();
    var inArm = new HashSet<>(List.of(choice.result()));
    for (int i = home.steps().size() - 1; i >= 0; i--) {
      if (home.steps().get(i) instanceof Region.Operation operation) {
        Instruction work = operation.instruction();
        if (Cost.isHarmless(work)
            && !steered.contains(work)
            && !work.equals(choice.condition())
            && !work.equals(choice.quick())
            && work.userCount() > 0
            && inArm.containsAll(work.users())
            && !(work.opcode() == Opcode.READ && written.contains(work.memory()))
            && pacing.timeOf(work) - survey.latency(work) + SAME_CYCLE
                >= pacing.timeOf(choice.condition())) {
          sunk.push(work);
          inArm.add(work);
        }
      }
    }
    return List.copyOf(sunk);
  }

  private static Region rewrite(
      Region region,
      Map<Instruction, Steered> chosen,
      Set<Instruction> sunk,
      Replacements replaced) {
    var steps = new ArrayList<Region.Step>();
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Conditional conditional) {
        steps.add(
            replaced.in(
                conditional,
                rewrite(conditional.ifTrue(), chosen, sunk, replaced),
                rewrite(conditional.ifFalse(), chosen, sunk, replaced)));
      } else if (step instanceof Region.Loop loop) {
        steps.add(replaced.in(loop, rewrite(loop.body(), chosen, sunk, replaced)));
      } else {
        Instruction instruction = ((Region.Operation) step).instruction();
        Steered steered = chosen.get(instruction);
        if (steered != null) {
          var out = new StepWriter(instruction.location());
          replaced.replace(
              instruction,
              steered
                  .choice()
                  .steer(
                      steered.sunk().stream().<Region.Step>map(Region.Operation::new).toList(),
                      out));
          steps.addAll(out.region().steps());
        } else if (!sunk.contains(instruction)) {
          steps.add(step);
        }
      }
    }
    return new Region(steps);
  }
}

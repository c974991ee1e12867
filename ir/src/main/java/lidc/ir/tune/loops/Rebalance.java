package lidc.ir.tune.loops;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.DominatorTree;
import lidc.ir.flow.LoopForest;
import lidc.ir.opt.Recurrences;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.tune.Wishes;

/**
 * Regroups each tree of one associative integer operation so that the operands which arrive first
 * are joined first. It adds no operator. What lies on a recurrence stays as {@code
 * ShortenRecurrences} left it, with the carried operand last.
 */
public final class Rebalance implements TuningPass {
  /** A smaller gain seldom removes a register stage. */
  private static final double LEAST_CYCLES = 0.7;

  private static final double ROUNDING = 1e-6;

  /** An operand of a tree; only one of a sum can be negative. */
  private record Leaf(Value value, boolean isNegative, double time, int order) {}

  private static final Comparator<Leaf> EARLIEST =
      Comparator.comparingDouble(Leaf::time).thenComparingInt(Leaf::order);

  @Override
  public String name() {
    return "rebalance";
  }

  @Override
  public boolean run(Function function, Tuning tuning) {
    DominatorTree dominators = DominatorTree.of(function);
    var recurrences = new Recurrences(dominators);
    LoopForest loops = LoopForest.of(dominators);
    boolean isChanged = false;
    for (Block block : dominators.reversePostOrder()) {
      Wishes.Wish wish =
          Optional.ofNullable(loops.loopOf(block))
              .map(loop -> loop.header().loop())
              .map(source -> tuning.wishes().of(Mechanism.REBALANCE, source))
              .orElseGet(() -> tuning.wishes().of(Mechanism.REBALANCE, function));
      tuning.wishes().refuse(wish, "no integer expression here can be made shallower");
      isChanged |= !wish.isForbidden() && new Arrivals(tuning, wish, recurrences).rebalance(block);
    }
    return isChanged;
  }

  /** The times within one block, whose inputs count as there from the start. */
  private static final class Arrivals {
    private final Tuning tuning;
    private final Wishes.Wish wish;
    private final Recurrences recurrences;
    private final Map<Value, Double> times = new HashMap<>();
    private final Map<Memory, Double> portFree = new HashMap<>();

    Arrivals(Tuning tuning, Wishes.Wish wish, Recurrences recurrences) {
      this.tuning = tuning;
      this.wish = wish;
      this.recurrences = recurrences;
    }

    boolean rebalance(Block block) {
      boolean isChanged = false;
      for (Instruction instruction : block.instructions()) {
        double start =
            instruction.opcode() == Opcode.PHI
                ? 0
                : instruction.operands().stream().mapToDouble(this::time).max().orElse(0);
        if (instruction.opcode() == Opcode.READ) {
          start = Math.max(start, portFree.getOrDefault(instruction.memory(), 0.0));
          portFree.put(instruction.memory(), start + 1);
        }
        times.put(instruction, start + tuning.latency().of(instruction));
        isChanged |= isLink(instruction) && !isInnerLink(instruction) && regroup(instruction);
      }
      return isChanged;
    }

    private double time(Value value) {
      return times.getOrDefault(value, 0.0);
    }

    /** An operation with a constant is a leaf, since it is often mere wiring. */
    private boolean isLink(Instruction link) {
      return Reduction.operationOf(link).isPresent()
          && link.operands().stream()
              .noneMatch(
                  operand -> operand instanceof Constant || recurrences.isCarried(operand, link));
    }

    private boolean isInnerLink(Instruction link) {
      if (link.userCount() != 1 || !isLink(link)) {
        return false;
      }
      Instruction user = link.users().get(0);
      return isLink(user)
          && Reduction.operationOf(user).equals(Reduction.operationOf(link))
          && user.block().equals(link.block())
          && !user.operand(0).equals(user.operand(1));
    }

    private boolean regroup(Instruction root) {
      var links = new ArrayList<Instruction>();
      var leaves = new PriorityQueue<Leaf>(EARLIEST);
      var work = new ArrayDeque<>(List.of(new Leaf(root, false, 0, 0)));
      while (!work.isEmpty()) {
        Leaf term = work.pop();
        if (term.value() instanceof Instruction link && (link.equals(root) || isInnerLink(link))) {
          links.add(link);
          work.push(
              new Leaf(link.operand(1), term.isNegative() != (link.opcode() == Opcode.SUB), 0, 0));
          work.push(new Leaf(link.operand(0), term.isNegative(), 0, 0));
        } else {
          leaves.add(new Leaf(term.value(), term.isNegative(), time(term.value()), leaves.size()));
        }
      }
      double delay = links.stream().mapToDouble(tuning.latency()::of).max().orElseThrow();
      double gain = time(root) - earliestEnd(leaves, delay);
      Opcode operation = Reduction.operationOf(root).orElseThrow();
      if (gain < (wish.isForced() ? ROUNDING : LEAST_CYCLES)) {
        return false;
      }
      String kind =
          operation == Opcode.ADD
              ? "sum"
              : operation == Opcode.MUL ? "product" : operation.mnemonic().toUpperCase(Locale.ROOT);
      tuning.grant(
          wish,
          0,
          root.location(),
          String.format(
              Locale.ROOT,
              "this %s of %d operands is regrouped by their arrival, and ends %.1f cycles sooner",
              kind,
              leaves.size(),
              gain));
      root.replaceWith(rebuild(Builder.before(root), operation, leaves, delay));
      links.forEach(Instruction::erase);
      return true;
    }

    private static double earliestEnd(Collection<Leaf> leaves, double delay) {
      var ends = new PriorityQueue<>(leaves.stream().map(Leaf::time).toList());
      while (ends.size() > 1) {
        ends.remove();
        ends.add(ends.remove() + delay);
      }
      return ends.remove();
    }

    /** The leftmost leaf is positive, and so is whatever it is joined with. */
    private Value rebuild(
        Builder build, Opcode operation, PriorityQueue<Leaf> leaves, double delay) {
      for (int order = leaves.size(); leaves.size() > 1; order++) {
        Leaf early = leaves.remove();
        Leaf late = leaves.remove();
        Value joined =
            early.isNegative() == late.isNegative()
                ? build.binary(operation, early.value(), late.value())
                : build.binary(
                    Opcode.SUB,
                    (early.isNegative() ? late : early).value(),
                    (early.isNegative() ? early : late).value());
        times.put(joined, late.time() + delay);
        leaves.add(
            new Leaf(joined, early.isNegative() && late.isNegative(), late.time() + delay, order));
      }
      return leaves.remove().value();
    }
  }
}

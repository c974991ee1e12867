package lidc.ir.opt;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Predicate;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.BlockOrder;
import lidc.ir.source.Location;

/**
 * Rebuilds each chain of one associative operation on a recurrence, always joining the two operands
 * that arrive first. An operand from outside the recurrence arrives before all that are on it.
 * Chains of floats are slow enough to be rebuilt outside recurrences too.
 */
final class ChainBalancer {
  private static final Set<Opcode> ASSOCIATIVE =
      EnumSet.of(
          Opcode.ADD, Opcode.MUL, Opcode.AND, Opcode.OR, Opcode.XOR, Opcode.FADD, Opcode.FMUL);

  private record Arrival(Term term, boolean carried, int time, int order) {}

  private static final Comparator<Arrival> EARLIEST =
      Comparator.comparing(Arrival::carried)
          .thenComparingInt(Arrival::time)
          .thenComparingInt(Arrival::order);

  private final Recurrences recurrences;
  private final List<Location> shortened = new ArrayList<>();

  /** The cost of the longest path to each value from the phis of its recurrence. */
  private final Map<Value, Integer> times = new HashMap<>();

  private ChainBalancer(Recurrences recurrences) {
    this.recurrences = recurrences;
  }

  /** Gives the places of the chains through which a recurrence has become shorter. */
  static List<Location> balanceAll(
      Function function,
      Recurrences recurrences,
      Type.Kind kind,
      Predicate<LoopSource> keepsGrouping) {
    var balancer = new ChainBalancer(recurrences);
    for (Instruction instruction : BlockOrder.instructions(function)) {
      if ((recurrences.contains(instruction) || kind == Type.Kind.FLOAT)
          && recurrences.mayRegroup(instruction, keepsGrouping)) {
        balancer.visit(instruction, kind);
      }
    }
    return balancer.shortened;
  }

  /** The associative operation of which an instruction is a case; a difference is a sum. */
  static Optional<Opcode> operationOf(Instruction instruction) {
    Opcode opcode =
        switch (instruction.opcode()) {
          case SUB -> Opcode.ADD;
          case FSUB -> Opcode.FADD;
          default -> instruction.opcode();
        };
    return Optional.of(opcode).filter(ASSOCIATIVE::contains);
  }

  static boolean subtracts(Opcode opcode) {
    return opcode == Opcode.SUB || opcode == Opcode.FSUB;
  }

  private void visit(Instruction instruction, Type.Kind kind) {
    int start =
        instruction.operands().stream()
            .filter(operand -> recurrences.isCarried(operand, instruction))
            .mapToInt(operand -> times.getOrDefault(operand, 0))
            .max()
            .orElse(0);
    times.put(instruction, start + Cost.of(instruction));
    if (instruction.type().kind() == kind && !isInnerLink(instruction)) {
      operationOf(instruction).ifPresent(operation -> balance(instruction, operation));
    }
  }

  private static boolean isInnerLink(Instruction link) {
    if (link.userCount() != 1 || operationOf(link).isEmpty()) {
      return false;
    }
    Instruction user = link.users().get(0);
    return operationOf(user).equals(operationOf(link))
        && user.block().equals(link.block())
        && !user.operand(0).equals(user.operand(1));
  }

  private void balance(Instruction root, Opcode operation) {
    var links = new ArrayList<Instruction>();
    var leaves = new PriorityQueue<Arrival>(EARLIEST);
    var work = new ArrayDeque<Term>(List.of(new Term(root, false)));
    while (!work.isEmpty()) {
      Term term = work.pop();
      boolean carried = recurrences.isCarried(term.value(), root);
      if (term.value() instanceof Instruction link
          && (link.equals(root) || ((carried || root.type().isFloat()) && isInnerLink(link)))) {
        links.add(link);
        work.push(new Term(link.operand(1), term.negative() != subtracts(link.opcode())));
        work.push(new Term(link.operand(0), term.negative()));
      } else {
        int time = carried ? times.getOrDefault(term.value(), 0) : 0;
        leaves.add(new Arrival(term, carried, time, leaves.size()));
      }
    }
    if (links.size() > 1) {
      Value rebuilt = rebuild(root, operation, leaves);
      if (times.getOrDefault(rebuilt, Integer.MAX_VALUE) < times.getOrDefault(root, 0)) {
        shortened.add(root.location());
      }
      root.replaceWith(rebuilt);
      links.forEach(Instruction::erase);
    }
  }

  private Value rebuild(Instruction root, Opcode operation, PriorityQueue<Arrival> leaves) {
    Builder build = Builder.before(root);
    for (int order = leaves.size(); leaves.size() > 1; order++) {
      Arrival early = leaves.remove();
      Arrival late = leaves.remove();
      Term joined = late.term().combine(operation, early.term(), build);
      int time = late.time() + Cost.of((Instruction) joined.value());
      if (late.carried()) {
        recurrences.inherit(root, joined.value());
        times.put(joined.value(), time);
      }
      leaves.add(new Arrival(joined, late.carried(), time, order));
    }
    // The leftmost leaf is positive, and so is whatever it is joined with.
    return leaves.remove().term().value();
  }
}

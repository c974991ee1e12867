package lidc.ir.calls;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.LoopForest;
import lidc.ir.flow.Relation;
import lidc.ir.opt.bits.Range;
import lidc.ir.opt.bits.RangeArithmetic;
import lidc.ir.opt.bits.ValueRanges;

/**
 * The ranges of integers at one place, which the guards of that place and the arguments of callers
 * narrow. A query looks a bounded distance back, and is sound wherever it gives up. The functions
 * must not change while it is in use.
 */
final class Bounds {
  private static final int MOST_LEVELS = 16;
  private static final int MOST_STEPS = 2000;
  private static final int MOST_COMPARED_LEVELS = 4;

  private final CallGraph graph;
  private final Map<Function, Guards> guards = new HashMap<>();
  private final Map<Function, ValueRanges> anywhere = new HashMap<>();
  private int steps;

  Bounds(CallGraph graph) {
    this.graph = graph;
  }

  /**
   * Looks at a function just before an instruction.
   *
   * @param assumed ranges that some values are taken to have
   */
  Place at(Function function, Instruction instruction, Map<Value, Range> assumed) {
    return new Place(function, guardsOf(function).at(instruction.block()), assumed);
  }

  private Guards guardsOf(Function function) {
    return guards.computeIfAbsent(function, Guards::new);
  }

  /** The part of {@code range} that can stand in a relation to some number of {@code other}. */
  static Optional<Range> restrict(Range range, Relation relation, Range other) {
    BigInteger gap = relation.allows(Relation.Ordering.EQUAL) ? BigInteger.ZERO : BigInteger.ONE;
    BigInteger min = range.min();
    BigInteger max = range.max();
    if (!relation.allows(Relation.Ordering.LESS)) {
      min = min.max(other.min().add(gap));
    }
    if (!relation.allows(Relation.Ordering.GREATER)) {
      max = max.min(other.max().subtract(gap));
    }
    if (other.isSingle()) {
      min = min.equals(other.min()) ? min.add(gap) : min;
      max = max.equals(other.max()) ? max.subtract(gap) : max;
    }
    return min.compareTo(max) <= 0 ? Optional.of(new Range(min, max)) : Optional.empty();
  }

  /** Whether two values are computed alike; the front end repeats each cast. */
  private static boolean same(Value a, Value b, int levels) {
    return a.equals(b)
        || (levels > 0
            && a instanceof Instruction first
            && b instanceof Instruction second
            && first.opcode().isPure()
            && first.opcode() == second.opcode()
            && first.type().equals(second.type())
            && IntStream.range(0, first.operands().size())
                .allMatch(i -> same(first.operand(i), second.operand(i), levels - 1)));
  }

  /** A place in a function, with what is known there. */
  final class Place {
    private final Function function;
    private final List<Relation> relations;
    private final Map<Value, Range> assumed;
    private final Map<Value, Range> ranges = new HashMap<>();
    private boolean contradicted;

    private Place(Function function, List<Relation> relations, Map<Value, Range> assumed) {
      this.function = function;
      this.relations = relations.stream().filter(test -> test.left().type().isInteger()).toList();
      this.assumed = assumed;
    }

    List<Relation> relations() {
      return relations;
    }

    /** False only if the guards cannot all hold. */
    boolean isReachable() {
      for (Relation relation : relations) {
        range(relation.left());
        range(relation.right());
      }
      return !contradicted;
    }

    Range range(Value value) {
      steps = 0;
      return range(value, MOST_LEVELS);
    }

    Range signed(Value value) {
      return range(value).as(value.type(), true);
    }

    private Range range(Value value, int levels) {
      Range range = ranges.get(value);
      if (range != null) {
        return range;
      }
      if (levels == 0 || ++steps > MOST_STEPS) {
        return rough(value);
      }
      range = assumed.containsKey(value) ? assumed.get(value) : derive(value, levels - 1);
      ranges.put(value, range);
      for (Relation relation : relations) {
        if (same(value, relation.left(), MOST_COMPARED_LEVELS)) {
          range = narrow(range, relation, levels - 1);
        } else if (!(value instanceof Constant)
            && same(value, relation.right(), MOST_COMPARED_LEVELS)) {
          range = narrow(range, relation.mirrored(), levels - 1);
        }
      }
      ranges.put(value, range);
      return range;
    }

    private Range narrow(Range range, Relation relation, int levels) {
      Type type = relation.left().type();
      Range other = range(relation.right(), levels);
      Range narrowed = range;
      for (boolean signed :
          relation.isEquality() ? List.of(true, false) : List.of(relation.signed())) {
        Optional<Range> part =
            restrict(narrowed.as(type, signed), relation, other.as(type, signed));
        contradicted |= part.isEmpty();
        narrowed = narrowed.orIfShorter(part.orElse(narrowed));
      }
      return narrowed;
    }

    private Range rough(Value value) {
      return value instanceof Undefined
          ? Range.full(value.type(), true)
          : anywhere
              .computeIfAbsent(
                  function, unused -> new ValueRanges(function, LoopForest.of(function)))
              .of(value);
    }

    private Range derive(Value value, int levels) {
      if (value instanceof Parameter parameter) {
        return passed(parameter, levels);
      }
      if (!(value instanceof Instruction operation)) {
        return rough(value);
      }
      if (operation.opcode() == Opcode.PHI) {
        return merged(operation, levels);
      }
      if (operation.opcode() == Opcode.SELECT) {
        return chosen(operation, true, levels).join(chosen(operation, false, levels), value.type());
      }
      return RangeArithmetic.of(operation, operand -> range(operand, levels)).wrapped(value.type());
    }

    private Range chosen(Instruction select, boolean side, int levels) {
      var known = new ArrayList<>(guardsOf(function).given(select.operand(0), side));
      known.addAll(relations);
      return new Place(function, known, assumed).range(select.operand(side ? 1 : 2), levels);
    }

    private Range merged(Instruction phi, int levels) {
      Guards branches = guardsOf(function);
      if (branches.isLoopHeader(phi.block())) {
        return rough(phi);
      }
      return phi.blocks().stream()
          .map(
              from ->
                  new Place(function, branches.onEdge(from, phi.block()), assumed)
                      .range(phi.incoming(from), levels))
          .reduce((a, b) -> a.join(b, phi.type()))
          .orElseThrow();
    }

    private Range passed(Parameter parameter, int levels) {
      if (function.equals(graph.top())) {
        return rough(parameter);
      }
      int operand = function.parameters().indexOf(parameter) + 1;
      return graph.sitesOf(function).stream()
          .filter(site -> !site.call().operand(operand).equals(parameter))
          .map(
              site ->
                  at(site.caller(), site.call(), Map.of())
                      .range(site.call().operand(operand), levels))
          .reduce((a, b) -> a.join(b, parameter.type()))
          .orElseThrow();
    }
  }
}

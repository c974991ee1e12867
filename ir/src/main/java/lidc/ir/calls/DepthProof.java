package lidc.ir.calls;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Value;
import lidc.ir.opt.bits.Range;

/**
 * Bounds how many calls of a recursion can be open at once. It follows the ranges of the parameters
 * down, level by level, until the guards let no call through.
 */
final class DepthProof {
  private static final int MOST_LEVELS = 4096;
  private static final int MOST_SPANNING_PARAMETERS = 8;

  /** The functions that may run at one depth, with the ranges of their integer parameters. */
  private static final class Level {
    final Map<Function, Map<Value, Range>> calls = new LinkedHashMap<>();

    void add(Function callee, IntFunction<Range> argument) {
      Map<Value, Range> ranges = calls.computeIfAbsent(callee, unused -> new HashMap<>());
      for (Parameter parameter : integers(callee)) {
        ranges.merge(
            parameter,
            argument.apply(callee.parameters().indexOf(parameter)),
            (a, b) -> a.join(b, parameter.type()));
      }
    }

    void add(Instruction call, Bounds.Place place) {
      add(call.callee(), position -> place.range(call.operand(position + 1)));
    }
  }

  private final Bounds bounds;
  private final Map<Function, List<Instruction>> calls = new HashMap<>();
  private final Level first = new Level();

  private DepthProof(Set<Function> members, CallGraph graph, Bounds bounds) {
    this.bounds = bounds;
    for (Function member : members) {
      calls.put(member, CallGraph.calls(member, members));
      if (member.equals(graph.top())) {
        first.add(member, position -> Range.full(member.parameters().get(position).type(), true));
      }
      graph.sitesOf(member).stream()
          .filter(site -> !members.contains(site.caller()))
          .forEach(site -> first.add(site.call(), bounds.at(site.caller(), site.call(), Map.of())));
    }
  }

  static OptionalInt of(Set<Function> members, CallGraph graph, Bounds bounds) {
    var proof = new DepthProof(members, graph, bounds);
    OptionalInt depth = proof.byRanges();
    if (members.size() > 1) {
      return depth;
    }
    Function only = members.iterator().next();
    for (Span span : proof.spans(only)) {
      OptionalInt smaller = proof.bySpan(only, span, depth.orElse(MOST_LEVELS));
      depth = smaller.isPresent() ? smaller : depth;
    }
    return depth;
  }

  private static List<Parameter> integers(Function function) {
    return function.parameters().stream().filter(value -> value.type().isInteger()).toList();
  }

  private List<Instruction> callsIn(Function member) {
    return calls.getOrDefault(member, List.of());
  }

  private OptionalInt byRanges() {
    Level level = first;
    for (int depth = 1; depth <= MOST_LEVELS; depth++) {
      var next = new Level();
      level.calls.forEach(
          (caller, ranges) -> {
            for (Instruction call : callsIn(caller)) {
              Bounds.Place place = bounds.at(caller, call, ranges);
              if (place.isReachable()) {
                next.add(call, place);
              }
            }
          });
      if (next.calls.isEmpty()) {
        return OptionalInt.of(depth);
      }
      if (next.calls.equals(level.calls)) {
        break;
      }
      level = next;
    }
    return OptionalInt.empty();
  }

  private List<Span> spans(Function function) {
    var spans = new ArrayList<Span>();
    List<Parameter> ends = integers(function).stream().limit(MOST_SPANNING_PARAMETERS).toList();
    for (int i = 0; i < ends.size(); i++) {
      Parameter high = ends.get(i);
      spans.add(new Span(null, high));
      ends.subList(0, i).forEach(low -> spans.add(new Span(low, high)));
    }
    return spans;
  }

  private OptionalInt bySpan(Function function, Span span, int mostLevels) {
    Map<Value, Range> ranges = requireNonNull(first.calls.get(function));
    Range distance = span.initial(ranges);
    for (int depth = 1; depth <= mostLevels; depth++) {
      var next = new Level();
      Range nextDistance = null;
      for (Instruction call : callsIn(function)) {
        Range passing = span.guarded(distance, place(call, ranges, span, distance)).orElse(null);
        if (passing == null) {
          continue;
        }
        Bounds.Place place = place(call, ranges, span, passing);
        Range inner = span.next(passing, call, place).orElse(null);
        if (inner == null || !closesIn(inner, passing)) {
          return OptionalInt.empty();
        }
        next.add(call, place);
        nextDistance = nextDistance == null ? inner : nextDistance.hull(inner);
      }
      if (nextDistance == null) {
        return OptionalInt.of(depth);
      }
      if (!mayEnd(distance, nextDistance, mostLevels)) {
        break;
      }
      distance = nextDistance;
      ranges = requireNonNull(next.calls.get(function));
    }
    return OptionalInt.empty();
  }

  private Bounds.Place place(
      Instruction call, Map<Value, Range> ranges, Span span, Range distance) {
    var assumed = new HashMap<>(ranges);
    span.differences().forEach(difference -> assumed.put(difference, distance));
    return bounds.at(call.callee(), call, assumed);
  }

  private static boolean closesIn(Range inner, Range outer) {
    return inner.max().compareTo(outer.max()) < 0 || inner.min().compareTo(outer.min()) > 0;
  }

  /** Whether the span nears zero fast enough to be worth following. */
  private static boolean mayEnd(Range before, Range after, int mostLevels) {
    BigInteger levels = BigInteger.valueOf(mostLevels);
    return Stream.of(
            new Range(after.max(), before.max()), new Range(after.min(), before.min()).negated())
        .anyMatch(
            end -> end.max().subtract(end.min()).multiply(levels).compareTo(end.max().abs()) > 0);
  }
}

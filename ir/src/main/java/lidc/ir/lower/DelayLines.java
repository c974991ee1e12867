package lidc.ir.lower;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;

/**
 * Finds the carried values of a loop that only repeat another some iterations later, and that start
 * undefined. One queue gives each of those, where a row of carries would pass it through all
 * between.
 */
final class DelayLines {
  /** A value as it was that many iterations before. */
  record Tap(Value source, int iterations) {}

  private DelayLines() {}

  static boolean keepsHistory(Value value) {
    return value instanceof Instruction phi && phi.onlyKeepsHistory();
  }

  /** The phis of all rows of two or more; a phi that only feeds the next needs no hardware. */
  static Map<Instruction, Tap> of(Region.Loop loop) {
    var following = new LinkedHashMap<Value, List<Instruction>>();
    var links = new HashSet<Value>();
    for (Region.Carried value : loop.carried()) {
      if (!value.phi().onlyKeepsHistory()
          && (value.initial() instanceof Undefined || keepsHistory(value.initial()))
          && value.next() instanceof Instruction) {
        following.computeIfAbsent(value.next(), next -> new ArrayList<>()).add(value.phi());
        links.add(value.phi());
      }
    }
    var taps = new LinkedHashMap<Instruction, Tap>();
    following.forEach(
        (source, heads) -> {
          if (!links.contains(source)
              && heads.stream()
                  .anyMatch(
                      head ->
                          following.containsKey(head)
                              || head.operands().stream().anyMatch(DelayLines::keepsHistory))) {
            List<Instruction> row = heads;
            for (int iterations = 1; !row.isEmpty(); iterations++) {
              var tap = new Tap(source, iterations);
              row.forEach(phi -> taps.put(phi, tap));
              row =
                  row.stream()
                      .flatMap(phi -> following.getOrDefault(phi, List.of()).stream())
                      .toList();
            }
          }
        });
    return taps;
  }
}

package lidc.ir.tune.loops;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;

/**
 * Two loops of one region, and what stands between them, parted into the steps that may precede the
 * first loop and those that must follow it.
 */
record Neighbours(
    Region.Loop first, Region.Loop second, List<Region.Step> ahead, List<Region.Step> behind) {
  /** What some steps define, read and write. */
  private static final class Footprint {
    private final Set<Value> defined = new HashSet<>();
    private final Set<Memory> touched = new HashSet<>();
    private final Set<Memory> written = new HashSet<>();

    void add(Region.Step step) {
      Steps.defined(step).forEach(defined::add);
      Steps.accesses(step).forEach(access -> touched.add(access.memory()));
      written.addAll(Steps.written(step));
    }

    boolean mustPrecede(Region.Step step) {
      return Steps.used(step).anyMatch(defined::contains)
          || Steps.accesses(step)
              .anyMatch(
                  access ->
                      (access.opcode() == Opcode.WRITE ? touched : written)
                          .contains(access.memory()));
    }
  }

  static Neighbours of(Region.Loop first, List<Region.Step> between, Region.Loop second) {
    var ahead = new ArrayList<Region.Step>();
    var behind = new ArrayList<Region.Step>();
    var late = new Footprint();
    late.add(first);
    for (Region.Step step : between) {
      if (late.mustPrecede(step)) {
        late.add(step);
        behind.add(step);
      } else {
        ahead.add(step);
      }
    }
    return new Neighbours(first, second, ahead, behind);
  }

  boolean isOpaque() {
    return Stream.of(List.of(first, second), ahead, behind)
        .flatMap(List::stream)
        .anyMatch(Steps::isOpaque);
  }

  /** Whether the second loop must wait for something that must wait for the first. */
  boolean isParted() {
    var late = new Footprint();
    behind.forEach(late::add);
    return late.mustPrecede(second);
  }
}

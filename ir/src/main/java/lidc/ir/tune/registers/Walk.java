package lidc.ir.tune.registers;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Undefined;
import lidc.ir.depend.Affine;
import lidc.ir.depend.Dependences;
import lidc.ir.region.Places;
import lidc.ir.region.Region;

/**
 * The way of an access through its memory: an affine index, all of whose other terms stand still
 * while some loops run. Two walks with equal terms stay the same number of words apart.
 */
record Walk(Instruction access, Affine index) {
  /** {@code loops} are nested, outermost first. */
  static Optional<Walk> of(Instruction access, List<Region.Loop> loops, Dependences dependences) {
    if (!Accesses.isPlain(access)) {
      return Optional.empty();
    }
    Places places = dependences.places();
    Places.Place outermost = places.of(loops.get(0).body());
    Affine index = dependences.subscripts().of(access.operand(0));
    for (Affine.Term term : index.terms().keySet()) {
      boolean isSteady =
          term instanceof Affine.Opaque opaque
              ? !(opaque.value() instanceof Undefined)
                  && !outermost.holds(places.of(opaque.value()))
              : !outermost.holds(places.of(((Affine.Iteration) term).body()))
                  || loops.stream()
                      .anyMatch(loop -> term.equals(new Affine.Iteration(loop.body())));
      if (!isSteady) {
        return Optional.empty();
      }
    }
    return Optional.of(new Walk(access, index));
  }

  /** The walks of some accesses, in groups that stay the same distance apart. */
  static Collection<List<Walk>> inStep(
      List<Instruction> accesses, List<Region.Loop> loops, Dependences dependences) {
    return accesses.stream()
        .flatMap(access -> of(access, loops, dependences).stream())
        .collect(
            Collectors.groupingBy(
                walk -> walk.index().terms(), LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  /** The words from one iteration of a loop to the next. */
  long step(Region.Loop loop) {
    return wrapped(index.coefficient(new Affine.Iteration(loop.body())));
  }

  /** The words by which this walk is ahead of one with the same terms. */
  long leadOver(Walk other) {
    return wrapped(index.constant() - other.index.constant());
  }

  private long wrapped(long words) {
    return access.operand(0).type().signed(words);
  }
}

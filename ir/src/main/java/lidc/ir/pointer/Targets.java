package lidc.ir.pointer;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lidc.ir.cdfg.Symbol;
import lidc.ir.cdfg.Variable;

/**
 * What a value may point to, and where in each object.
 *
 * @param mayBeNull whether it may also be null
 * @param opaque whether it may come from an integer or from memory, and so hold any bits
 */
public record Targets(Map<Symbol, Stride> places, boolean mayBeNull, boolean opaque) {
  static final Targets NONE = new Targets(Map.of(), false, false);
  static final Targets NULL = new Targets(Map.of(), true, false);
  static final Targets OPAQUE = new Targets(Map.of(), true, true);

  static Targets at(Symbol symbol, long offset) {
    return new Targets(Map.of(symbol, Stride.exactly(offset)), false, false);
  }

  /** The objects among the targets, in a reproducible order. */
  public List<Variable> objects() {
    return places.keySet().stream()
        .filter(Variable.class::isInstance)
        .map(Variable.class::cast)
        .toList();
  }

  public Stride strideIn(Symbol symbol) {
    return requireNonNull(places.get(symbol));
  }

  /** The offset, whichever the target is. */
  Stride stride() {
    return places.values().stream().reduce(Stride::or).orElse(Stride.ZERO);
  }

  /** The symbol, if there is no other and the pointer is never null. */
  Optional<Symbol> certain() {
    return places.size() == 1 && !mayBeNull
        ? places.keySet().stream().findFirst()
        : Optional.empty();
  }

  Targets or(Targets other) {
    if (other.equals(NONE) || other.equals(this)) {
      return this;
    }
    var both = new LinkedHashMap<>(places);
    other.places.forEach((symbol, stride) -> both.merge(symbol, stride, Stride::or));
    return new Targets(both, mayBeNull || other.mayBeNull, opaque || other.opaque);
  }

  Targets without(Symbol symbol) {
    var others = new LinkedHashMap<>(places);
    others.remove(symbol);
    return new Targets(others, mayBeNull, opaque);
  }

  Targets moved(Stride by) {
    var moved = new LinkedHashMap<>(places);
    moved.replaceAll((symbol, stride) -> stride.plus(by));
    return new Targets(moved, mayBeNull, opaque || (mayBeNull && places.isEmpty()));
  }
}

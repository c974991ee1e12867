package lidc.ir.handshake;

import java.util.Optional;
import lidc.ir.cdfg.Memory;

/** Hardware that several units use, and that serves one of them in a cycle. */
public sealed interface Resource {
  /** The read port or the write port of a memory. */
  record Port(Memory memory, boolean writes) implements Resource {}

  /** The operator behind all {@link Unit.Shared} of one number. */
  record Pool(int number) implements Resource {}

  static Optional<Resource> of(Unit unit) {
    if (unit instanceof Unit.Access access) {
      return Optional.of(new Port(access.memory(), access instanceof Unit.Store));
    }
    return unit instanceof Unit.Shared shared
        ? Optional.of(new Pool(shared.pool()))
        : Optional.empty();
  }
}

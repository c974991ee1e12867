package lidc.ir.handshake;

import java.util.List;
import lidc.ir.cdfg.Computation;
import lidc.ir.target.Area;

/** The slower units that can stand for an operator, and what each unit takes. */
public interface Variants {
  /** A quick test; an operation that passes it may still have no variant. */
  boolean mayFold(Computation computation);

  List<Unit.Folded> of(Computation computation);

  /** With the unit's handshakes. */
  Area area(Unit unit);
}

package lidc.analysis.control;

import lidc.ir.cdfg.Computation;
import lidc.ir.handshake.Unit;

/** What sharing must know of the operators. */
public interface OperatorCosts {
  int stages(Computation computation);

  /** In LUTs, with DSP blocks counted as some of them. */
  double area(Computation computation, int stages);

  /** The same for a unit with its handshakes. */
  double area(Unit unit);
}

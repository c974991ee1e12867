package lidc.sim.limit;

import java.util.List;
import lidc.ir.cdfg.Computation;

/** How fast the hardware is that a limit assumes. Times are in picoseconds. */
public interface Speeds {
  /** The part of a period that is left for logic. */
  int logicTime();

  /** The cycles from an address to its word, for an outside array. */
  int memoryLatency();

  int stages(Computation computation);

  /** For an operator without stages, the delay from each operand to the result. */
  List<Integer> delays(Computation computation);
}

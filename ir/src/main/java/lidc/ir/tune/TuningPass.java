package lidc.ir.tune;

import lidc.ir.cdfg.Function;

/** A rewrite of a structured kernel that keeps its results, and that form, and saves cycles. */
public interface TuningPass {
  /** The name in options and dumps. */
  String name();

  /** Rewrites one of the kernel's functions in place, and says whether it changed anything. */
  boolean run(Function function, Tuning tuning);
}

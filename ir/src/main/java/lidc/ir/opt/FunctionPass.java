package lidc.ir.opt;

import lidc.ir.cdfg.Function;

/** A rewrite that keeps a function's meaning. A pass has no state that outlives a run. */
public interface FunctionPass {
  /** The name in options and dumps, such as {@code remove-dead-code}. */
  String name();

  /** Rewrites a function that has blocks, in place. */
  void run(Function function);
}

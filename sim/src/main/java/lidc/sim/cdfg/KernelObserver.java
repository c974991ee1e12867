package lidc.sim.cdfg;

import lidc.ir.cdfg.Instruction;

/** Is told what a kernel does, in program order. */
public interface KernelObserver {
  KernelObserver NONE = new KernelObserver() {};

  default void branched(Instruction branch, boolean condition) {}

  /** A pure operation has given one bit. */
  default void tested(Instruction test, boolean outcome) {}

  /** A read or a write of a memory. */
  default void accessed(Instruction access, long index) {}
}

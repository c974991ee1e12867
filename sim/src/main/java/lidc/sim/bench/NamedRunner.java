package lidc.sim.bench;

import lidc.sim.call.KernelRunner;

/** A runner, and what a mismatch calls it, such as "the circuit". */
public record NamedRunner(String name, KernelRunner runner) {}

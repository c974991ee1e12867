package lidc.sim.cdfg;

/** A function of the program that Java code carries out. */
@FunctionalInterface
public interface HostFunction {
  /** Gives the result's bits, of which the caller keeps those that its type has. */
  long run(HostCall call);
}

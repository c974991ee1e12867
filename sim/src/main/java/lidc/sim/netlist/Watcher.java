package lidc.sim.netlist;

/** Is shown every instant of a run, just before its clock edges. */
public interface Watcher {
  void sample(Simulator simulator);
}

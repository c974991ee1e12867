package lidc.ir.netlist;

/** A named wire that may be used before it is driven. It must be driven exactly once. */
public final class ForwardWire extends Wire {
  ForwardWire(ModuleBuilder module, int id, int width) {
    super(module, id, width);
  }

  public void drive(Wire source) {
    module.connect(this, source, Cell.NONE);
  }
}

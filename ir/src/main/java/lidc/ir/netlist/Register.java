package lidc.ir.netlist;

/** The output of a register, whose input must be given exactly once. Reset wins over a load. */
public final class Register extends Wire {
  Register(ModuleBuilder module, int id, int width) {
    super(module, id, width);
  }

  /** Takes {@code value} at every clock edge. */
  public void next(Wire value) {
    loadWhen(module.bit(true), value);
  }

  /** Takes {@code value} at the edges where {@code enable} is true, and holds at the others. */
  public void loadWhen(Wire enable, Wire value) {
    module.requireWidth(enable, 1, "the enable of a register");
    module.connect(this, value, enable.id);
  }

  /**
   * Takes {@code value} at every edge, or 0 on {@code clear}, which synthesis gives the reset pin.
   */
  public void nextUnless(Wire clear, Wire value) {
    module.requireWidth(clear, 1, "the clear of a register");
    module.requireWidth(value, width(), "a register");
    next(module.add(Cell.of(Op.MUX, width(), clear.id, constant(0).id, value.id, 0)));
  }
}

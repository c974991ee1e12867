package lidc.ir.netlist;

/**
 * A RAM in a module under construction. It has any number of read ports and at most one write port.
 * An address of any width is cut or extended to that of the RAM.
 */
public final class RamPorts {
  private final ModuleBuilder module;
  private final int index;
  private Ram ram;

  RamPorts(ModuleBuilder module, int index, Ram ram) {
    this.module = module;
    this.index = index;
    this.ram = ram;
  }

  public int addressWidth() {
    return ram.addressWidth();
  }

  /** The word at {@code address}, in the same cycle. */
  public Wire read(Wire address) {
    return port(Op.READ, address, Cell.NONE);
  }

  /** The word that was at {@code address} before the last edge where {@code enable} was true. */
  public Wire readRegistered(Wire enable, Wire address) {
    module.requireWidth(enable, 1, "the read enable of a RAM");
    return port(Op.READ_REGISTERED, address, enable.id);
  }

  public void write(Wire enable, Wire address, Wire data) {
    module.require(!ram.isWritten(), "RAM " + ram.name() + " has two write ports");
    module.requireWidth(enable, 1, "the write enable of a RAM");
    module.requireWidth(data, ram.width(), ram.name());
    ram = ram.withWrite(enable.id, fitted(address), data.id);
  }

  public void hint(Ram.Hint hint) {
    ram = ram.withHint(hint);
  }

  Ram ram() {
    return ram;
  }

  private Wire port(Op op, Wire address, int enable) {
    return module.add(Cell.of(op, ram.width(), fitted(address), enable, Cell.NONE, index));
  }

  private int fitted(Wire address) {
    module.requireOwn(address);
    return address.resize(addressWidth()).id;
  }
}

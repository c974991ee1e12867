package lidc.ir.netlist;

/** A generator built something that is no circuit. This is a fault in lidc, never in its input. */
public final class MalformedNetlistException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  MalformedNetlistException(String module, String problem) {
    super("module " + module + ": " + problem);
  }
}

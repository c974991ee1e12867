package lidc.ir.netlist;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Checks one module's widths, drivers and names; the builder runs it on all that it builds. Loops
 * may cross modules, so {@link FlatNetlist#of} looks for those.
 */
final class NetlistVerifier {
  private static final int MOST_WORDS = 1 << 30;

  private final NetModule module;

  private NetlistVerifier(NetModule module) {
    this.module = module;
  }

  static void verify(NetModule module) {
    var verifier = new NetlistVerifier(module);
    verifier.checkNames();
    module.rams().forEach(verifier::checkRam);
    module.cells().forEach(verifier::checkCell);
  }

  private void checkNames() {
    List<String> names = new ArrayList<>(module.portOrder());
    module.rams().forEach(ram -> names.add(ram.name()));
    module.instances().forEach(instance -> names.add(instance.name()));
    for (Cell cell : module.cells()) {
      if (cell.isNamed() && cell.op() != Op.INPUT) {
        names.add(cell.name());
      }
    }
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      check(!name.isEmpty(), "a name", " is empty");
      check(seen.add(name), name, " is declared twice");
    }
  }

  private void checkRam(Ram ram) {
    check(ram.depth() > 0 && ram.depth() <= MOST_WORDS, ram.name(), " has an impossible depth");
    check(ram.contents().size() <= ram.depth(), ram.name(), " has more contents than words");
  }

  private void checkCell(Cell cell) {
    Object subject = cell.isNamed() ? cell.name() : cell.op();
    int needed = cell.op() == Op.REGISTER ? 2 : cell.op().arity();
    check(cell.operands().length >= needed, subject, " has no driver");
    check(widthsFit(cell), subject, " has operands of the wrong widths");
  }

  private boolean widthsFit(Cell cell) {
    int width = cell.width();
    int a = widthOf(cell.a());
    int b = widthOf(cell.b());
    return switch (cell.op()) {
      case INPUT, CONSTANT, RESET, INSTANCE -> true;
      case REGISTER -> a == width && b == 1;
      case READ, READ_REGISTERED -> a == module.rams().get((int) cell.value()).addressWidth();
      case COPY, NOT, SHL, LSHR, ASHR -> a == width;
      case AND, OR, XOR, ADD, SUB -> a == width && b == width;
      case MUL, SMUL -> a <= width && b <= width;
      case EQ, NE, ULT, ULE, SLT, SLE -> a == b && width == 1;
      case MUX -> a == 1 && b == width && widthOf(cell.c()) == width;
      case ANY, ALL -> width == 1;
      case SLICE -> cell.value() + width <= a;
      case CONCAT -> a + b == width;
      case ZEXT, SEXT -> a < width;
    };
  }

  private int widthOf(int wire) {
    return wire == Cell.NONE ? 0 : module.cell(wire).width();
  }

  private void check(boolean condition, Object subject, String problem) {
    if (!condition) {
      throw new MalformedNetlistException(module.name(), subject + problem);
    }
  }
}

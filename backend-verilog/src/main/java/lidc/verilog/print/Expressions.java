package lidc.verilog.print;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.Instance;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Port;
import lidc.ir.netlist.PortSlice;
import lidc.ir.netlist.Ram;

/**
 * The Verilog for each wire of a module: an identifier, or an expression to print where it is used.
 * Every expression is unsigned and exactly as wide as its wire and as its context, so Verilog's
 * sizing rules never change a value. Signed results always get an identifier.
 */
final class Expressions {
  private static final int LONGEST_INLINED = 64;
  private static final int NARROWEST_PRESET = 3;
  private static final int LARGEST_DECIMAL = 9999;

  private final NetModule module;
  private final List<String> ramNames;
  private final ResetStyle reset;
  private final int[] uses;
  private final boolean[] indexed;
  private final boolean[] addresses;
  private final long[] usedBits;

  /** The wire that is printed for each one: a copy of an instance's output is that output. */
  private final int[] printedAs;

  /** Empty for a wire that is inlined. */
  private final String[] identifiers;

  private final String[] definitions;

  Expressions(NetModule module, Identifiers names, List<String> ramNames, ResetStyle reset) {
    this.module = module;
    this.ramNames = ramNames;
    this.reset = reset;
    int size = module.cells().size();
    uses = new int[size];
    indexed = new boolean[size];
    addresses = new boolean[size];
    usedBits = new long[size];
    printedAs = new int[size];
    identifiers = new String[size];
    definitions = new String[size];
    nameWires(names);
    countUses();
    findAddresses();
    for (int wire = 0; wire < size; wire++) {
      Cell cell = module.cell(wire);
      definitions[wire] = isComputed(cell.op()) ? define(cell) : "";
      if (identifiers[wire].isEmpty() && !canInline(wire)) {
        identifiers[wire] = names.claim("t" + wire);
      }
    }
  }

  /** Whether such a cell is a function of earlier ones, and so is defined where it is declared. */
  static boolean isComputed(Op op) {
    return !op.isState() && op != Op.INPUT && op != Op.INSTANCE && op != Op.COPY;
  }

  static String literal(int width, long value) {
    if (width == 1) {
      return "1'b" + value;
    }
    boolean small = value >= 0 && value <= LARGEST_DECIMAL;
    return width + (small ? "'d" + value : "'h" + Long.toHexString(value));
  }

  /** Whether the wire has a declaration of its own. */
  boolean isDeclared(int wire) {
    return printedAs[wire] == wire && !identifiers[wire].isEmpty();
  }

  /** What the declaration of a computed wire assigns to it. */
  String definition(int wire) {
    return definitions[wire];
  }

  /** The wire's value, for a place where no operator binds it. */
  String of(int wire) {
    return identifiers[wire].isEmpty() ? definitions[wire] : identifiers[wire];
  }

  /** A register's load of a constant under a condition, and what it loads otherwise. */
  record Preset(String condition, String constant, String otherwise) {}

  /**
   * Takes apart the input of a register that may be a constant. Only if that case stands before the
   * enable does synthesis give it to the flip-flops' own set and reset pins, and save a LUT a bit.
   */
  Optional<Preset> preset(Cell register) {
    Cell input = module.cell(register.a());
    if (register.c() != Cell.NONE
        || input.width() < NARROWEST_PRESET
        || isConstant(register.b())
        || !identifiers[register.a()].isEmpty()) {
      return Optional.empty();
    }
    String when = primary(register.b()) + " && ";
    if (input.op() == Op.MUX && isConstant(input.b())) {
      return Optional.of(new Preset(when + primary(input.a()), of(input.b()), of(input.c())));
    }
    if (input.op() == Op.MUX && isConstant(input.c())) {
      return Optional.of(new Preset(when + "!" + primary(input.a()), of(input.c()), of(input.b())));
    }
    if (input.op() == Op.AND && isInlined(input.b(), Op.SEXT)) {
      int keeps = module.cell(input.b()).a();
      return Optional.of(
              new Preset(when + "!" + primary(keeps), literal(input.width(), 0), of(input.a())))
          .filter(unused -> width(keeps) == 1);
    }
    return Optional.empty();
  }

  private boolean isConstant(int wire) {
    return module.cell(wire).op() == Op.CONSTANT;
  }

  /** What a reset port takes, given the wire that is high during reset. */
  String atResetPort(int wire) {
    return reset == ResetStyle.SYNC_HIGH ? of(wire) : "!" + primary(wire);
  }

  /** The runs of declared bits that nothing reads. */
  List<String> deadBits() {
    List<String> runs = new ArrayList<>();
    for (int wire = 0; wire < uses.length; wire++) {
      long dead = isDeclared(wire) ? ~usedBits[wire] & Op.mask(width(wire)) : 0;
      while (dead != 0) {
        int low = Long.numberOfTrailingZeros(dead);
        int length = Long.numberOfTrailingZeros(~(dead >>> low));
        runs.add(select(wire, low, length));
        dead &= ~(Op.mask(length) << low);
      }
    }
    return runs;
  }

  private void nameWires(Identifiers names) {
    for (int wire = 0; wire < uses.length; wire++) {
      Cell cell = module.cell(wire);
      printedAs[wire] = wire;
      if (cell.op() == Op.INPUT && PortSlice.isSlice(cell.name())) {
        PortSlice slice = PortSlice.of(cell.name(), cell.width());
        identifiers[wire] = names.claim(slice.port() + "_from" + slice.low());
      } else if (cell.op() == Op.INPUT) {
        identifiers[wire] = names.port(cell.name());
      } else {
        identifiers[wire] = cell.isNamed() ? names.claim(cell.name()) : "";
      }
    }
    for (int wire = 0; wire < uses.length; wire++) {
      Cell cell = module.cell(wire);
      if (cell.op() == Op.COPY
          && cell.comment().isEmpty()
          && module.cell(cell.a()).op() == Op.INSTANCE
          && identifiers[cell.a()].isEmpty()) {
        identifiers[cell.a()] = identifiers[wire];
        printedAs[wire] = cell.a();
      }
    }
    for (Instance instance : module.instances()) {
      List<Port> ports = instance.module().outputs();
      for (int i = 0; i < ports.size(); i++) {
        int wire = instance.outputs().get(i);
        if (identifiers[wire].isEmpty()) {
          identifiers[wire] = names.claim(instance.name() + "_" + ports.get(i).name());
        }
      }
    }
  }

  private void countUses() {
    for (int wire = 0; wire < uses.length; wire++) {
      Cell cell = module.cell(wire);
      if (cell.op() == Op.SLICE) {
        use(cell.a(), Op.mask(cell.width()) << cell.value());
        indexed[cell.a()] = true;
      } else if (printedAs[wire] == wire) {
        for (int operand : cell.operands()) {
          use(operand, -1);
          boolean extendsSign = cell.op() == Op.SEXT || cell.op() == Op.SMUL;
          indexed[operand] |= extendsSign && width(operand) > 1;
        }
      }
    }
    Stream.of(
            module.outputs().stream().map(Port::wire),
            module.instances().stream().flatMap(instance -> instance.inputs().stream()),
            module.rams().stream().flatMap(ram -> ram.writeWires().stream()))
        .flatMap(wires -> wires)
        .forEach(wire -> use(wire, -1));
    for (Instance instance : module.instances()) {
      if (instance.hasOwnClock() && instance.module().needsClock()) {
        use(instance.clock(), -1);
      }
      if (instance.hasOwnReset() && instance.module().needsReset()) {
        use(instance.reset(), -1);
      }
    }
  }

  private void findAddresses() {
    module.cells().stream()
        .filter(cell -> cell.op() == Op.READ || cell.op() == Op.READ_REGISTERED)
        .forEach(read -> addresses[read.a()] = true);
    module.rams().stream()
        .filter(Ram::isWritten)
        .forEach(ram -> addresses[ram.writeAddress()] = true);
  }

  private void use(int wire, long bits) {
    uses[wire]++;
    usedBits[printedAs[wire]] |= bits;
  }

  private boolean canInline(int wire) {
    Cell cell = module.cell(wire);
    if (indexed[wire] || !cell.comment().isEmpty()) {
      return false;
    }
    return switch (cell.op()) {
      case CONSTANT, SLICE -> true;
      case RESET -> reset == ResetStyle.SYNC_HIGH;
      case READ, READ_REGISTERED, ASHR, SMUL -> false;
      // Icarus computes an array's index in more bits than its operands have, so no sum would wrap.
      default ->
          uses[wire] == 1
              && definitions[wire].length() <= LONGEST_INLINED
              && (!addresses[wire] || cell.op().isWiring());
    };
  }

  private String define(Cell cell) {
    int width = cell.width();
    int a = cell.a();
    int b = cell.b();
    return switch (cell.op()) {
      case CONSTANT -> literal(width, cell.value());
      case RESET -> reset.active();
      case READ -> ramNames.get((int) cell.value()) + "[" + of(a) + "]";
      case NOT -> "~" + primary(a);
      case ANY -> "|" + primary(a);
      case ALL -> "&" + primary(a);
      case AND -> associative(cell, " & ");
      case OR -> associative(cell, " | ");
      case XOR -> associative(cell, " ^ ");
      case ADD -> associative(cell, " + ");
      case SUB -> operand(a) + " - " + operand(b);
      case MUL -> zeroExtended(a, width) + " * " + zeroExtended(b, width);
      case SMUL -> signed(signExtended(a, width)) + " * " + signed(signExtended(b, width));
      case EQ -> operand(a) + " == " + operand(b);
      case NE -> operand(a) + " != " + operand(b);
      case ULT -> operand(a) + " < " + operand(b);
      case ULE -> operand(a) + " <= " + operand(b);
      case SLT -> signed(of(a)) + " < " + signed(of(b));
      case SLE -> signed(of(a)) + " <= " + signed(of(b));
      case SHL -> operand(a) + " << " + operand(b);
      case LSHR -> operand(a) + " >> " + operand(b);
      case ASHR -> signed(of(a)) + " >>> " + operand(b);
      case MUX -> operand(a) + " ? " + operand(b) + " : " + operand(cell.c());
      case SLICE -> select(a, (int) cell.value(), width);
      case CONCAT -> "{" + elements(a) + ", " + elements(b) + "}";
      case ZEXT -> zeroExtended(a, width);
      case SEXT -> signExtended(a, width);
      case INPUT, INSTANCE, REGISTER, READ_REGISTERED, COPY ->
          throw new IllegalArgumentException(cell.op() + " has no expression");
    };
  }

  private String associative(Cell cell, String operator) {
    String left = isInlined(cell.a(), cell.op()) ? of(cell.a()) : operand(cell.a());
    return left + operator + operand(cell.b());
  }

  private String elements(int wire) {
    String text = of(wire);
    boolean braced = isInlined(wire, Op.CONCAT) || isInlined(wire, Op.ZEXT);
    return braced ? text.substring(1, text.length() - 1) : text;
  }

  private String zeroExtended(int wire, int width) {
    Cell cell = module.cell(wire);
    if (cell.op() == Op.CONSTANT) {
      return literal(width, cell.value());
    }
    int added = width - cell.width();
    return added == 0 ? operand(wire) : "{" + literal(added, 0) + ", " + elements(wire) + "}";
  }

  private String signExtended(int wire, int width) {
    int own = width(wire);
    if (own == width) {
      return of(wire);
    }
    if (own == 1) {
      return "{" + width + "{" + of(wire) + "}}";
    }
    return "{{" + (width - own) + "{" + select(wire, own - 1, 1) + "}}, " + of(wire) + "}";
  }

  private String select(int wire, int low, int length) {
    if (length == width(wire)) {
      return of(wire);
    }
    return of(wire) + "[" + (length == 1 ? "" : (low + length - 1) + ":") + low + "]";
  }

  /** The wire's value, fit to stand beside a binary operator. */
  private String operand(int wire) {
    return isInlined(wire, Op.NOT) ? of(wire) : primary(wire);
  }

  /** The wire's value, fit to follow a unary operator. */
  private String primary(int wire) {
    Op op = module.cell(wire).op();
    boolean closed = op.isWiring() || op == Op.CONSTANT || op == Op.RESET;
    return closed || !identifiers[wire].isEmpty() ? of(wire) : "(" + of(wire) + ")";
  }

  private boolean isInlined(int wire, Op op) {
    return identifiers[wire].isEmpty() && module.cell(wire).op() == op;
  }

  private int width(int wire) {
    return module.cell(wire).width();
  }

  private static String signed(String expression) {
    return "$signed(" + expression + ")";
  }
}

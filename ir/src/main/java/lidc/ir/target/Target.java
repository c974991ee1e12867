package lidc.ir.target;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;
import lidc.ir.source.Diagnostics;

/** The delay and area model of a device. All times are whole picoseconds. */
public final class Target {
  /** The targets that lidc ships. */
  public static final List<String> BUILT_IN = List.of("xc7", "ice40");

  /** Target files are read in thousandths of a nanosecond. */
  static final int SCALE = 1000;

  private final String name;
  private final int period;
  private final Storage register;
  private final Storage ram;
  private final Dsp dsp;
  private final Fabric fabric;
  private final Map<Primitive, DelayCurve> delays;
  private final Cells cells;

  /** The times around a clock edge: until an output is right, and for which inputs must be. */
  public record Storage(int clockToOut, int setup) {
    public int overhead() {
      return clockToOut + setup;
    }
  }

  /** The widest unsigned operands of one multiplier block; signed ones may have one more bit. */
  public record Dsp(int wide, int narrow) {
    /** The blocks for a full unsigned product. */
    public int blocks(int widthA, int widthB) {
      return Math.min(
          pieces(widthA, wide) * pieces(widthB, narrow),
          pieces(widthB, wide) * pieces(widthA, narrow));
    }

    private static int pieces(int width, int piece) {
      return Math.max(1, (width + piece - 1) / piece);
    }
  }

  Target(
      String name,
      int period,
      Storage register,
      Storage ram,
      Dsp dsp,
      Fabric fabric,
      Map<Primitive, DelayCurve> delays,
      Cells cells) {
    this.name = name;
    this.period = period;
    this.register = register;
    this.ram = ram;
    this.dsp = dsp;
    this.fabric = fabric;
    this.delays = Map.copyOf(delays);
    this.cells = cells;
  }

  /** The default target. */
  public static Target xc7() {
    return builtIn("xc7").orElseThrow();
  }

  public static Optional<Target> builtIn(String name) {
    return BUILT_IN.contains(name)
        ? Optional.of(parse(name + ".target", builtInText(name), new Diagnostics()))
        : Optional.empty();
  }

  /** The file of one of the targets in {@link #BUILT_IN}. */
  public static String builtInText(String name) {
    String file = name + ".target";
    try (InputStream in = requireNonNull(Target.class.getResourceAsStream(file), file)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads a target file's text; reports all its errors, and then rejects it. */
  public static Target parse(String file, String text, Diagnostics diagnostics) {
    return new TargetParser(file, diagnostics).parse(text);
  }

  public String name() {
    return name;
  }

  /** The clock period to aim for if the user gives none. */
  public int defaultPeriod() {
    return period;
  }

  public Storage register() {
    return register;
  }

  /** The times of a registered read and of a write, for RAMs inside and outside a design. */
  public Storage ram() {
    return ram;
  }

  public Cells cells() {
    return cells;
  }

  public Dsp dsp() {
    return dsp;
  }

  /** If not, a product is made of LUTs, in pieces of the size that {@link #dsp} gives. */
  public boolean hasDspBlocks() {
    return fabric.hasDspBlocks();
  }

  /** If not, a RAM that is read within the cycle is made of flip-flops and muxes. */
  public boolean hasDistributedRam() {
    return fabric.hasDistributedRam();
  }

  /** The further time that one signal takes to reach a gate in each of so many bits. */
  public int fanOutDelay(int bits) {
    return fabric.fanOut().at(bits);
  }

  /** The time, beyond the set-up time, that one signal takes to enable so many flip-flops. */
  public int enableDelay(int bits) {
    return fabric.enable().at(bits);
  }

  /** What an operation without a register leaves for the handshakes around it. */
  public int handshakeTime() {
    return fabric.handshakeTime();
  }

  /** What the first stage of an operation leaves for the logic before it, if it can. */
  public int leadTime() {
    return fabric.leadTime();
  }

  public int delay(Primitive primitive, int width) {
    return requireNonNull(delays.get(primitive)).at(width);
  }

  /**
   * The longest delay through an operation, given the widths of its result and first two operands.
   */
  public int delay(Op op, int width, int widthA, int widthB) {
    Primitive primitive = Primitive.of(op).orElse(null);
    if (primitive == null) {
      return op == Op.SEXT && widthA == 1 ? fanOutDelay(width) : 0;
    }
    int delay = delay(primitive, primitive.size(width, widthA, widthB));
    if (op == Op.MUX) {
      delay += fanOutDelay(width);
    } else if (op == Op.EQ || op == Op.NE) {
      delay = fabric.equality().map(curve -> curve.at(widthA)).orElse(delay);
    } else if (primitive == Primitive.SHIFT && 1L << Math.min(widthB, Integer.SIZE) < width) {
      int rows = Integer.SIZE - Integer.numberOfLeadingZeros(width - 1);
      return Math.max(delay * widthB / rows, Math.min(delay, delay(Primitive.MUX, width)));
    }
    if (primitive == Primitive.MULTIPLY) {
      int adderLevels = Integer.SIZE - Integer.numberOfLeadingZeros(blocks(op, widthA, widthB) - 1);
      delay += adderLevels * delay(Primitive.ADD, width);
    }
    return delay;
  }

  /** The delay through one cell of a module. */
  public int delay(NetModule module, Cell cell) {
    int b = cell.b();
    // The constant low bits of a shift's count take no time.
    if (cell.op().isShift() && module.cell(b).op() == Op.CONCAT) {
      b = module.cell(module.cell(b).b()).op() == Op.CONSTANT ? module.cell(b).a() : b;
    }
    return delay(cell.op(), cell.width(), width(module, cell.a()), width(module, b));
  }

  private int blocks(Op op, int widthA, int widthB) {
    int sign = op == Op.SMUL ? 1 : 0;
    return dsp.blocks(widthA - sign, widthB - sign);
  }

  private static int width(NetModule module, int wire) {
    return wire == Cell.NONE ? 0 : module.cell(wire).width();
  }
}
